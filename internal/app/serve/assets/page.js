// The page shows what the server sends, and tells it what the user chose. It
// knows nothing of the calculus, and sets all that a model says as text.

import { Pane } from "./pane.js";

/** @type {Overview} */
let overview = { file: "", problems: "", revision: 0 };
/** What the user has chosen. With no step, it is the one that settles the claim. */
const choice = { claim: "", process: "", step: /** @type {number | undefined} */ (undefined), mode: "verdict" };
/** @type {View | undefined} */
let view;
/** What is on show under the tabs, and the request that is under way for it. */
let shown = { subject: "", status: "" };
/** @type {AbortController | undefined} */
let pending;

/** @param {string} id */
const $ = (id) => /** @type {HTMLButtonElement} */ (document.getElementById(id));
/** @param {string} selector @param {ParentNode} within */
const all = (selector, within = document) => /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);

/** @param {string} tag @param {string} className @param {(Node | string)[]} children */
function element(tag, className, ...children) {
  const node = document.createElement(tag);
  node.className = className;
  node.append(...children);
  return node;
}

/** @param {string} key @param {boolean} current @param {() => void} onclick @param {(Node | string)[]} children */
function item(key, current, onclick, ...children) {
  const button = Object.assign(element("button", "", ...children), { onclick });
  button.dataset.key = key;
  button.setAttribute("aria-current", String(current));
  return element("li", "", button);
}

/** Refills a list, of which Tab reaches one item. Items that stay are left alone, so
 * that no click on them is lost, and the focus stays on its item.
 * @param {HTMLElement} list @param {HTMLElement[]} items */
function fill(list, items) {
  const focused = all("button:focus", list)[0]?.dataset.key;
  const buttons = items.flatMap((row) => all("button", row));
  const entry = buttons.find((b) => b.getAttribute("aria-current") === "true") ?? buttons[0];
  for (const button of buttons) button.tabIndex = button === entry ? 0 : -1;
  const old = [...list.children];
  old.forEach((row, i) => row.isEqualNode(items[i] ?? null) || row.replaceWith(...items.slice(i, i + 1)));
  list.append(...items.slice(old.length));
  if (focused !== undefined) all("button", list).find((b) => b.dataset.key === focused)?.focus({ preventScroll: true });
}

/** @template {keyof Calls} P @param {P} path @param {Calls[P][0]} request @param {AbortSignal} [signal]
 * @returns {Promise<Calls[P][1]>} */
async function call(path, request, signal) {
  const response = await fetch(`api/${path}`, { method: "POST", body: JSON.stringify(request), signal });
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}

/** @param {unknown} error */
function report(error) {
  if (error instanceof Error && error.name !== "AbortError") Object.assign($("failure"), { hidden: false, textContent: error.message });
}

/** Does work for the part under the tabs, in place of any that is under way.
 * @param {(signal: AbortSignal) => Promise<void>} work */
async function perform(work) {
  pending?.abort();
  const own = (pending = new AbortController());
  $("failure").hidden = true;
  $("subject").ariaBusy = "true";
  await work(own.signal).catch(report);
  if (pending === own) [pending, $("subject").ariaBusy] = [undefined, "false"];
}

const subject = () => ({ revision: overview.revision, claim: choice.claim, process: choice.process });
/** @param {string} status */
const badge = (status) => element("span", `status ${status}`, status);

/** @param {Partial<typeof choice>} change */
function choose(change) {
  Object.assign(choice, change);
  showOverview(true);
}

/** @param {boolean} chosen says that the user asked for it */
function showOverview(chosen) {
  const { claims = [], processes = [], notes = [] } = overview;
  if (!claims.some((c) => c.name === choice.claim) && !processes.includes(choice.process)) {
    const first = claims.find((c) => c.steps) ?? claims[0];
    Object.assign(choice, { claim: first?.name ?? "", process: claims.length ? "" : processes.at(-1) ?? "", step: undefined });
  }
  document.title = `${overview.file} – thornx`;
  $("file").textContent = overview.file;
  $("notes").textContent = notes.join("\n");
  $("problem-text").textContent = overview.problems;
  $("problems").hidden = !overview.problems;
  $("outdated").hidden = !overview.revision;
  $("loading").hidden = Boolean(overview.revision || overview.problems);
  $("claims-heading").hidden = !claims.length;
  $("processes-heading").hidden = !processes.length;
  fill($("claims"), claims.map(({ name, status }) => item(name, name === choice.claim,
    () => choose({ claim: name, process: "", step: undefined }), element("span", "wide", name), badge(status))));
  fill($("processes"), processes.map((name) => item(name, name === choice.process, () => choose({ claim: "", process: name }), name)));
  $("subject").hidden = !choice.claim && !choice.process;
  if (!$("subject").hidden) showSubject(claims.find((c) => c.name === choice.claim), chosen);
}

/** @param {ClaimRow | undefined} claim @param {boolean} chosen */
function showSubject(claim, chosen) {
  const { status = "", steps = [] } = claim ?? {};
  const step = Math.min(choice.step ?? claim?.decisive ?? 0, Math.max(steps.length - 1, 0));
  const skipped = status === "skipped";
  const mode = skipped ? "verdict" : !claim || (claim.property && choice.mode === "play") ? "step" : choice.mode;
  $("name").textContent = choice.claim || choice.process;
  Object.assign($("status"), { className: `status ${status}`, textContent: status });
  $("place").textContent = claim?.place ?? "";
  $("remark").textContent = claim?.remark ?? "";
  $("cancel").hidden = status !== "checking" && status !== "waiting";
  $("resume").hidden = status !== "cancelled";
  fill($("steps"), steps.map((s, i) => item(String(i), i === step, () => choose({ step: i }),
    element("span", "wide", s.statement, element("span", "quiet", s.grounds)), badge(steps.length > 1 ? s.verdict : ""))));
  for (const tab of all("button", $("modes"))) tab.ariaPressed = String(tab.id === mode);
  $("verdict").disabled = !claim;
  $("play").disabled = !claim || skipped || claim.property;
  $("step").disabled = $("mcrl2").disabled = $("isabelle").disabled = skipped;

  // A verdict that comes in starts a session afresh only if no move is lost.
  const wanted = { subject: JSON.stringify([subject(), step, mode]), status };
  if (wanted.subject === shown.subject && (status === shown.status || (!chosen && view && view.events.length > 1))) return;
  const focused = $("session").contains(document.activeElement);
  [shown, view] = [wanted, undefined];
  $("session").hidden = $("explanation").hidden = $("svg").disabled = $("tex").disabled = true;
  perform(async (signal) => {
    if (mode !== "verdict") return showView(await call("start", { ...subject(), step, play: mode === "play" }, signal), focused);
    showExplanation(skipped ? undefined : await call("explain", { ...subject(), step }, signal));
  });
}

/** @param {Block} block @returns {HTMLElement} */
function typeset({ kind, mark, text, blocks = [] }) {
  const inner = blocks.map(typeset);
  if (kind === "section" || kind === "calculation") return element("section", kind, ...(inner.length ? [element("h3", "", text), ...inner] : []));
  if (kind === "case") return element("details", "", element("summary", "", mark, text), element("div", "within", ...inner));
  const line = element("p", kind, element("span", "mark", mark), element("span", "", text));
  // Of a long term, only the start shows until it is opened.
  const long = kind === "term" && text.length > 160;
  return element("div", "", long ? element("details", "long", element("summary", "", line)) : line, element("div", "within", ...inner));
}

/** Sets a proof or witness, with its calculation or its chart beside it. @param {Explanation} [explanation] */
function showExplanation(explanation) {
  const blocks = (explanation?.blocks ?? []).map(typeset);
  const beside = blocks.filter((b) => b.className === "calculation");
  const text = element("article", "", ...blocks.filter((b) => !beside.includes(b)));
  if (explanation && !blocks.length) text.append(element("p", "", "There is no proof or witness to show."));
  $("explanation").replaceChildren(text, ...beside);
  $("explanation").hidden = false;
  if (explanation?.chart) {
    const pane = new Pane("", "The run as a sequence chart");
    $("explanation").append(element("section", "", element("h3", "", "The run as a chart"), pane));
    pane.hang(svg(explanation.chart));
  }
}

/** @param {string} action @param {Partial<Command>} details */
function command(action, details = {}) {
  // A click that comes before the last is answered was aimed at an old position.
  if (!view || (pending && action !== "look")) return;
  const request = { session: view.session, action, side: 0, index: 0, filter: "", value: "", ...details };
  perform(async (signal) => showView(await call("do", request, signal), false));
}

/** @param {View} next @param {boolean} refocus */
function showView(next, refocus) {
  const sides = all(".side");
  const focusedSide = sides.findIndex((side) => side.querySelector(".moves")?.contains(document.activeElement));
  const active = /** @type {HTMLButtonElement} */ (document.activeElement);
  const before = next.session === view?.session ? view.sides : [];
  view = next;
  $("session").hidden = $("svg").disabled = $("tex").disabled = false;
  $("event").textContent = view.events[view.current];
  Object.assign($("prompt"), { className: view.over ? "over" : "", textContent: view.prompt });
  $("caption").textContent = view.caption;
  $("finish").hidden = !view.canFinish;
  $("replay").hidden = !view.canReplay;
  Object.assign($("fold"), { hidden: !view.canFold, textContent: view.folded ? "Unfold" : "Fold" });
  $("back").disabled = view.current === 0;
  $("forward").disabled = view.current === view.events.length - 1;
  if (active !== $("filter")) $("filter").value = view.filter;
  fill($("history"), view.events.map((event, index) => item(String(index), index === next.current,
    () => command("go", { index }), element("span", "quiet", String(index)), event || "The start.")));
  if (!before.length) $("sides").replaceChildren(...view.sides.map((_, side) => newSide(side)));
  all(".side").forEach((section, side) => showSide(section, side, next.sides[side], before[side]));
  if (refocus || focusedSide >= 0 || active.hidden || active.disabled) focusMoves(focusedSide);
}

/** @param {number} side */
function newSide(side) {
  const picture = new Pane("picture", "");
  picture.onclick = ({ target }) => {
    if (/** @type {Element} */ (target).closest(".zoom")) return;
    const filter = /** @type {Element} */ (target).closest("[data-channel]")?.getAttribute("data-channel");
    command(filter ? "touch" : "look", { side, filter: filter ?? "" });
  };
  const chart = new Pane("chart", "The run so far as a sequence chart");
  return element("section", "side", element("h3", ""), picture, element("p", "term"), newSender(side), element("div", "moves"), chart);
}

/** Makes the form in which the user picks or types a value to send. @param {number} side */
function newSender(side) {
  const value = Object.assign(document.createElement("input"), { ariaLabel: "The value to send", autocomplete: "off", spellcheck: false });
  const channel = Object.assign(document.createElement("select"), { ariaLabel: "The channel to send on" });
  const form = element("form", "send bar", "Send", value, "on", channel, element("button", "", "Send"), Object.assign(element("datalist", ""), { id: `values${side}` }));
  value.setAttribute("list", `values${side}`);
  channel.onchange = () => showInlets(form, view?.sides[side].inlets ?? []);
  form.onsubmit = (event) => {
    event.preventDefault();
    command("send", { side, filter: channel.value, value: value.value || value.placeholder });
    value.select();
  };
  return form;
}

/** @param {HTMLElement} form @param {Inlet[]} inlets */
function showInlets(form, inlets) {
  const [value, channel, offered] = /** @type {HTMLInputElement[]} */ (all("input, select, datalist", form));
  const inlet = inlets.find((i) => i.channel === channel.value) ?? inlets[0];
  form.hidden = !inlet;
  if (!inlet) return;
  channel.replaceChildren(...inlets.map((i) => new Option(i.channel, i.channel, false, i === inlet)));
  offered.replaceChildren(...inlet.values.map((v) => new Option(v)));
  if (form.dataset.channel !== inlet.channel) value.value = "";
  [form.dataset.channel, value.placeholder] = [inlet.channel, inlet.values[0]];
}

/** @param {string} source */
const svg = (source) => /** @type {SVGSVGElement} */ (/** @type {Element} */ (new DOMParser().parseFromString(source, "image/svg+xml").documentElement));

/** @param {HTMLElement} section @param {number} side @param {SideView} content @param {SideView} [before] */
function showSide(section, side, content, before) {
  const [heading, term, sender, moves] = all(":scope > :not(.pane)", section);
  const [picture, chart] = /** @type {Pane[]} */ (all(".pane", section));
  heading.replaceChildren(element("span", "cut", content.cut), content.heading);
  Object.assign(term, { textContent: content.term, title: content.term });
  picture.ariaLabel = `The network of ${content.term}`;
  if (content.network === before?.network) picture.drawing?.lastElementChild?.remove();
  else picture.hang(svg(content.network));
  picture.drawing?.append(svg(content.packets));
  if (content.chart !== before?.chart) chart.hang(svg(content.chart));
  showInlets(sender, content.inlets ?? []);

  /** @param {string} className @param {string[]} names */
  const mark = (className, ...names) => all(".node", picture).forEach((n) => n.classList.toggle(className, names.includes(n.dataset.channel ?? "")));
  mark("touched", ...(content.touched ?? []));
  mark("pointed");
  picture.reveal(picture.querySelector(".touched"));
  const list = element("ul", "list");
  list.style.setProperty("--action", `${Math.max(...(content.moves ?? []).map((m) => m.action.length), 0)}ch`);
  fill(list, (content.moves ?? []).map(({ index, action, words, channel, who }) => {
    const row = item(String(index), false, () => command("make", { side, index }), element("span", "action", action), words);
    for (const type of ["mouseenter", "focusin"]) row.addEventListener(type, () => mark("pointed", channel, who));
    for (const type of ["mouseleave", "focusout"]) row.addEventListener(type, () => mark("pointed"));
    return row;
  }));
  moves.replaceChildren(element("p", "quiet", content.note), list);
  moves.scrollTop = 0;
}

/** @param {number} side */
function focusMoves(side) {
  const lists = all(".moves");
  const candidates = [lists[side], ...lists].map((list) => list?.querySelector("button"));
  [...candidates, $("finish"), $("back")].find((b) => b && !b.hidden)?.focus({ preventScroll: true });
}

/** @param {HTMLButtonElement} button @param {() => Promise<Download>} get */
async function download(button, get) {
  if (button.ariaBusy === "true") return;
  button.ariaBusy = "true";
  await get().then(({ name, content }) => {
    const href = URL.createObjectURL(new Blob([Uint8Array.from(atob(content), (c) => c.charCodeAt(0))]));
    Object.assign(document.createElement("a"), { href, download: name }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60_000);
  }, report);
  button.ariaBusy = "false";
}

for (const mode of ["verdict", "step", "play"]) $(mode).onclick = () => choose({ mode });
for (const action of ["finish", "replay", "fold"]) $(action).onclick = () => command(action);
for (const id of ["svg", "tex", "run-svg", "run-tex"]) {
  $(id).onclick = () => download($(id), () => call("picture", { session: view?.session ?? 0, format: id.slice(-3), run: id.length > 3 }));
}
for (const target of ["mcrl2", "isabelle"]) $(target).onclick = () => download($(target), () => call("export", { ...subject(), target }));
$("cancel").onclick = () => call("cancel", subject()).catch(report);
$("resume").onclick = () => call("resume", subject()).catch(report);
$("back").onclick = () => command("go", { index: (view?.current ?? 0) - 1 });
$("forward").onclick = () => command("go", { index: (view?.current ?? 0) + 1 });
$("filter").oninput = () => command("look", { filter: $("filter").value });

/** @param {HTMLElement} from @param {number} by */
function walk(from, by) {
  const buttons = all(".list button", from.closest("nav") ?? from.closest(".list") ?? from);
  if (buttons.includes(from)) buttons[buttons.indexOf(from) + by]?.focus();
}

/** @type {Record<string, string | undefined>} */
const shortcuts = { v: "verdict", s: "step", p: "play", b: "back", f: "forward", r: "replay", e: "finish", u: "fold" };

document.onkeydown = (event) => {
  const target = /** @type {HTMLElement} */ (event.target);
  const { key } = event;
  const shortcut = shortcuts[key];
  const panes = /** @type {Pane[]} */ (all(".pane")).filter((p) => p.offsetParent);
  if (event.ctrlKey || event.metaKey || event.altKey) return;
  if (key === "Escape") {
    if (target.matches("input, select")) focusMoves(0);
    command("look");
  } else if (target.matches(".send input, .send select")) {
    return;
  } else if (target === $("filter")) {
    if (key !== "Enter" && key !== "ArrowDown") return;
    focusMoves(0);
  } else if (shortcut) {
    if ($(shortcut).offsetParent) $(shortcut).click();
  } else if (key === "c") all('nav [aria-current="true"]')[0]?.focus();
  else if (key === "m") focusMoves(0);
  else if (key === "t") all(".send:not([hidden]) input")[0]?.focus();
  else if (key === "n") panes[(panes.findIndex((p) => p === target) + 1) % panes.length]?.focus();
  else if (target instanceof Pane && target.obey(key)) return event.preventDefault();
  else if ("+=-0".includes(key)) panes.filter((p) => !p.matches(".chart")).forEach((p) => p.obey(key));
  else if (key === "/") $("filter").focus();
  else if (!target.closest(".list")) return;
  else if (key === "ArrowUp" || key === "ArrowDown") walk(target, key === "ArrowUp" ? -1 : 1);
  else if (key === "ArrowLeft" || key === "ArrowRight") focusMoves(key === "ArrowLeft" ? 0 : 1);
  else return;
  event.preventDefault();
};

// A browser allows only a few connections to one server, so a hidden tab gives up its own.
/** @type {EventSource | undefined} */
let source;
function listen() {
  source?.close();
  if (document.hidden && overview.file) return;
  source = new EventSource("api/overviews");
  source.onerror = () => {
    $("offline").hidden = false;
    shown.subject = "";
  };
  source.onmessage = ({ data }) => {
    $("offline").hidden = true;
    overview = JSON.parse(data);
    showOverview(false);
  };
}
document.onvisibilitychange = listen;
listen();
