// Replays the recording that _stepper.py wrote into the page. It computes none of the routine.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const precisions = Object.keys(data.runs);
for (const run of Object.values(data.runs)) {
  run.steps = run.steps.map(([stem, line, depth, phase, changes, twin]) => (
    { stem, line, depth, phase, changes, twin }
  ));
}

let precision = data.precision;
let position = 0; // One past the last step is the page of true values.
const stops = new Set();

const steps = (name = precision) => data.runs[name].steps;
const otherThan = (name) => precisions.find((each) => each !== name);
const placeOf = ({ stem, line }) => `${stem}:${line}`;
const numeral = (count) => count.toLocaleString("en");

// Strings among the children become text nodes, so no text is ever read as markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// ---- Reading the recording

// The calls under way at a step, outermost first, each with its variables.
function stackAt(name, index) {
  const stack = [];
  for (const { stem, depth, phase, changes } of steps(name).slice(0, index + 1)) {
    if (phase === "enters") stack[depth] = { stem, values: {} };
    stack.length = depth + 1;
    Object.assign(stack[depth].values, changes);
  }
  return stack;
}

// Whether two values differ by more than the rounding of one of them to single precision.
function areApart(mine, theirs) {
  if (theirs === undefined || mine === theirs) return false;
  const rounded = (text) => Math.fround(Number(text.replace("inf", "Infinity")));
  return rounded(mine) !== rounded(theirs);
}

// The first step that gives other values than its twin, and the first after which the ways part.
function partings() {
  const theirs = steps(otherThan(precision));
  const values = steps().findIndex(({ changes, twin }) => twin !== null
    && Object.keys(changes).some((name) => areApart(changes[name], theirs[twin].changes[name])));
  const shared = Math.min(steps().length, theirs.length);
  const fork = steps().slice(0, shared).findIndex(({ twin }, index) => twin !== index);
  return { values, path: fork < 0 ? fork : fork - 1 };
}

// ---- Moving

function goTo(index) {
  position = Math.max(0, Math.min(index, steps().length));
  draw();
}

function goToNext(isWanted) {
  const found = steps().findIndex((step, index) => index > position && isWanted(step));
  goTo(found < 0 ? steps().length : found);
}

function switchTo(name) {
  if (!data.runs[name] || name === precision) return;
  // A step that the other run never takes goes back to the last one that they share.
  const shared = steps().slice(0, position + 1).findLast(({ twin }) => twin !== null);
  const index = position === steps().length ? steps(name).length : shared.twin;
  precision = name;
  drawPartings();
  goTo(index);
}

const actions = {
  restart: () => goTo(0),
  back: () => goTo(position - 1),
  step: () => goTo(position + 1),
  over: () => goToNext(({ depth, phase }) => phase === "ran" && depth <= steps()[position].depth),
  run: () => goToNext((step) => step.phase === "ran" && stops.has(placeOf(step))),
  single: () => switchTo("single"),
  double: () => switchTo("double"),
};
const keys = {
  Home: actions.restart,
  End: () => goTo(Infinity),
  ArrowLeft: actions.back,
  ArrowRight: actions.step,
  ArrowDown: actions.over,
  ArrowUp: actions.run,
  p: () => switchTo(otherThan(precision)),
  P: () => switchTo(otherThan(precision)),
};

// ---- Drawing

const KEYWORD = /\b(pure|subroutine|function|call|do|while|if|then|else|elif|end|exit|cycle|def|for|in|return|break|continue)\b/;

function codeCell(text) {
  const [, indent, code, comment] = text.match(/^( *)(.*?)((?:^|(?<= ))[!#] .*)?$/);
  const words = code.split(KEYWORD).map((word, i) => (i % 2 ? element("span", "keyword", word) : word));
  const cell = element("td", "", ...words, element("span", code ? "equation" : "comment", comment ?? ""));
  cell.style.setProperty("--indent", `${indent.length}ch`);
  return cell;
}

function drawCode({ stem, line: currentLine, phase }) {
  const { rows, constants } = data.listings[stem];
  byId("code").tBodies[0].replaceChildren(...rows.map(([fortran, python, line], index) => {
    const row = element("tr", line ? "statement" : "", codeCell(fortran), codeCell(python));
    const place = placeOf({ stem, line });
    row.classList.toggle("current", phase === "enters" ? index === 0 : line === currentLine);
    row.classList.toggle("stop", stops.has(place));
    if (line) {
      row.onclick = () => {
        if (!stops.delete(place)) stops.add(place);
        row.classList.toggle("stop");
      };
    }
    return row;
  }));
  byId("constants").textContent = constants.join("; ");
  document.querySelector(".current").scrollIntoView({ block: "nearest" });
}

// A value, underlined from the first digit at which it leaves the other precision's.
function compared(mine, theirs) {
  if (mine === undefined) return ["–"];
  if (!areApart(mine, theirs)) return [mine];
  let shared = 0;
  while (shared < mine.length - 1 && mine[shared] === theirs[shared]) shared += 1;
  return [mine.slice(0, shared), element("span", "apart", mine.slice(shared))];
}

function drawVariables({ changes, twin }, mine) {
  const other = otherThan(precision);
  const theirs = twin === null ? {} : stackAt(other, twin).at(-1).values;
  const marked = (name) => (name in changes ? "changed" : "");
  const names = Object.keys(mine);

  byId("variables").tHead.replaceChildren(element(
    "tr", "", element("th", "", "Variable"), element("th", "", precision), element("th", "other", other ?? ""),
  ));
  byId("variables").tBodies[0].replaceChildren(...names.filter((name) => !name.includes("[")).map(
    (name) => element(
      "tr", marked(name),
      element("th", "", name),
      element("td", "", ...compared(mine[name], theirs[name])),
      element("td", "other", ...(other ? compared(theirs[name], mine[name]) : [])),
    ),
  ));
  byId("arrays").replaceChildren(...names.filter((name) => name.endsWith("[]")).map((array) => {
    const members = names.filter((name) => name !== array && name.startsWith(array.slice(0, -1)));
    const cells = members.map((name) => Object.assign(
      element("span", marked(name), ...compared(mine[name], theirs[name])), { title: name },
    ));
    const length = Number(mine[array]);
    const cut = length > members.length ? ` (the first ${members.length} of ${numeral(length)})` : "";
    return element("div", "", element("b", "", array.slice(0, -2) + cut), ...cells);
  }));
  document.querySelector(".changed")?.scrollIntoView({ block: "nearest" });
}

function statusOf(step, stack) {
  const doing = {
    enters: "begins, with these arguments.",
    calls: `is about to call ${steps()[position + 1]?.stem ?? "a helper"}.`,
    ran: "has run the marked statement.",
  }[step.phase];
  const isAlone = step.twin === null && otherThan(precision) && data.runs[otherThan(precision)].whole;
  const alone = isAlone ? ` Only ${precision} precision comes this way.` : "";
  return `${stack.map(({ stem }) => stem).join(" › ")} ${doing}${alone}`;
}

function draw() {
  const step = steps()[position];
  const total = steps().length;
  const { whole } = data.runs[precision];
  byId("replay").hidden = !step;
  byId("ending").hidden = Boolean(step);
  Object.assign(byId("slider"), { max: total, value: position });
  byId("count").textContent = step ? `step ${numeral(position + 1)} of ${numeral(total)}` : "the end";
  for (const id of ["restart", "back"]) byId(id).disabled = position === 0;
  for (const id of ["step", "over", "run"]) byId(id).disabled = !step;
  for (const name of ["single", "double"]) {
    byId(name).disabled = !data.runs[name];
    byId(name).setAttribute("aria-pressed", name === precision);
  }
  byId("limit").textContent = whole
    ? `Click a statement to make Run stop there. A recording holds at most ${numeral(data.limit)} steps.`
    : `This run is longer than the limit of ${numeral(data.limit)} steps, and is cut off there.`;
  if (step) {
    const stack = stackAt(precision, position);
    byId("status").textContent = statusOf(step, stack);
    drawCode(step);
    drawVariables(step, stack.at(-1).values);
  } else {
    byId("status").textContent = `${whole ? "" : "The recording stops short of the end. "}`
      + `What the book's ${data.routine} returns, beside the true values:`;
  }
}

function drawPartings() {
  if (precisions.length < 2) return;
  const { values, path } = partings();
  const jump = (index, text, otherwise) => (index < 0 ? otherwise : Object.assign(
    element("button", "", `${text} step ${numeral(index + 1)}`), { onclick: () => goTo(index) },
  ));
  byId("partings").replaceChildren(
    "Single and double, as recorded: ",
    jump(values, "Values part at", "Values differ only by a last rounding. "),
    jump(path, "Paths part after", "The path is the same."),
  );
}

function drawEnding() {
  const titles = precisions.flatMap((name) => [`in ${name}`, "true", "right digits"]);
  const cells = (tag, texts) => element("tr", "", ...texts.map((text) => element(tag, "", text)));
  byId("results").tHead.append(cells("th", ["output", ...titles]));
  byId("results").tBodies[0].append(...data.runs[precision].end.map(([name], row) => cells(
    "td", [name, ...precisions.flatMap((each) => data.runs[each].end[row].slice(1))],
  )));
  byId("notes").append(...data.notes.map((note) => element("p", "", note)));
}

for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
byId("slider").oninput = (event) => goTo(Number(event.target.value));
document.onkeydown = (event) => {
  if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
};
byId("about").textContent = `Section ${data.section} · ${data.about}`;
drawEnding();
drawPartings();
draw();
