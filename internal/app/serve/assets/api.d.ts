// The JSON that package page sends and takes. A test holds the two against each other.

interface Overview {
  file: string;
  problems: string;
  notes?: string[];
  revision: number;
  claims?: ClaimRow[];
  processes?: string[];
}

interface ClaimRow {
  name: string;
  place: string;
  status: string;
  remark: string;
  steps?: StepRow[];
  decisive: number;
  property: boolean;
}

interface StepRow {
  statement: string;
  verdict: string;
  grounds: string;
}

interface Subject {
  revision: number;
  claim: string;
  process: string;
}

interface Question extends Subject {
  step: number;
}

interface Explanation {
  blocks?: Block[];
  chart: string;
}

interface Block {
  kind: string;
  mark: string;
  text: string;
  blocks?: Block[];
}

interface Start extends Subject {
  step: number;
  play: boolean;
}

interface Command {
  session: number;
  action: string;
  side: number;
  index: number;
  filter: string;
  value: string;
}

interface View {
  session: number;
  sides: SideView[];
  prompt: string;
  over: boolean;
  events: string[];
  current: number;
  caption: string;
  filter: string;
  canFinish: boolean;
  canReplay: boolean;
  canFold: boolean;
  folded: boolean;
}

interface SideView {
  heading: string;
  cut: string;
  network: string;
  packets: string;
  chart: string;
  touched?: string[];
  inlets?: Inlet[];
  term: string;
  moves?: Move[];
  note: string;
}

interface Move {
  index: number;
  action: string;
  words: string;
  channel: string;
  who: string;
}

interface Inlet {
  channel: string;
  values: string[];
}

interface PictureRequest {
  session: number;
  format: string;
  run: boolean;
}

interface ExportRequest extends Subject {
  target: string;
}

interface Download {
  name: string;
  content: string;
}

/** What each path under /api/ takes and gives. */
interface Calls {
  cancel: [Subject, Overview];
  resume: [Subject, Overview];
  explain: [Question, Explanation];
  start: [Start, View];
  do: [Command, View];
  picture: [PictureRequest, Download];
  export: [ExportRequest, Download];
}
