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
}

interface SideView {
  heading: string;
  cut: string;
  network: string;
  packets: string;
  touched: string;
  term: string;
  moves?: Move[];
  note: string;
}

interface Move {
  index: number;
  action: string;
  words: string;
  channel: string;
}

interface PictureRequest {
  session: number;
  format: string;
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
  explain: [Subject, string];
  start: [Start, View];
  do: [Command, View];
  picture: [PictureRequest, Download];
  export: [ExportRequest, Download];
}
