// Replays the recording that replay.py wrote into the page. It computes none of the routine.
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
let output; // The one whose error is shared out among the statements.
const stops = new Set();

const steps = (name = precision) => data.runs[name].steps;
const otherThan = (name) => precisions.find((each) => each !== name);
const blame = () => data.runs[precision].blame?.[output];
const placeOf = ({ stem, line }) => `${data.listings[stem].file}:${line}`;
const nameOf = (step) => data.listings[step?.stem]?.name;
const isTheBooks = data.section !== null;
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
  steps(name).slice(0, index + 1).forEach(({ stem, depth, phase, changes }, step) => {
    if (phase === "enters") stack[depth] = { stem, values: {}, digits: {} };
    stack.length = depth + 1;
    Object.assign(stack[depth].values, changes);
    for (const each in changes) stack[depth].digits[each] = data.runs[name].digits[step][each];
  });
  return stack;
}

// The last step before the two runs take different branches.
function lastSharedStep() {
  const shared = Math.min(steps().length, steps(otherThan(precision)).length);
  const fork = steps().slice(0, shared).findIndex(({ twin }, index) => twin !== index);
  return fork < 0 ? null : fork - 1;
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
  drawBlame();
  goTo(index);
}

const actions = {
  restart: () => goTo(0),
  back: () => goTo(position - 1),
  step: () => goTo(position + 1),
  over: () => goToNext(({ depth, phase }) => phase === "ran" && depth <= steps()[position].depth),
  run: () => goToNext((step) => step.phase === "ran" && stops.has(placeOf(step))),
};
const keys = {
  Home: actions.restart,
  End: () => goTo(Infinity),
  ArrowLeft: actions.back,
  ArrowRight: actions.step,
  ArrowDown: actions.over,
  ArrowUp: actions.run,
  h: () => goTo(blame()?.step ?? position),
  H: () => goTo(blame()?.step ?? position),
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

function shareCell(place) {
  const percent = Math.round(100 * (blame()?.shares[place] ?? 0));
  const cell = element("td", "share", percent ? `${percent}%` : "");
  cell.style.setProperty("--share", `${percent}%`);
  return cell;
}

function drawCode({ stem, line: currentLine, phase }) {
  const { rows, constants } = data.listings[stem];
  byId("code").tBodies[0].replaceChildren(...rows.map(([fortran, python, line], index) => {
    const place = placeOf({ stem, line });
    const row = element("tr", line ? "statement" : "", ...(isTheBooks ? [fortran, python] : [python]).map(codeCell), shareCell(place));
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
  document.querySelector(".current")?.scrollIntoView({ block: "nearest" });
}

// A value, underlined after its last right digit.
function underlined(text, [, right] = []) {
  if (text === undefined) return ["–"];
  if (right === undefined || right === null) return [text];
  const [whole, start] = text.match(new RegExp(`^(-?[0.]*(?:\\d\\.?){0,${right}})[\\d.]*`));
  if (!right) return [element("span", "wrong", text)];
  const wrong = whole.slice(start.length);
  return wrong ? [start, element("span", "wrong", wrong), text.slice(whole.length)] : [text];
}

function drawVariables({ changes, twin }, { values: mine, digits }) {
  const other = otherThan(precision);
  const theirs = twin === null ? { values: {}, digits: {} } : stackAt(other, twin).at(-1);
  const marked = (name) => (name in changes ? "changed" : "");
  const names = Object.keys(mine);

  byId("variables").tHead.replaceChildren(element(
    "tr", "", element("th", "", "Variable"), element("th", "", precision),
    element("th", "", "right digits"), element("th", "other", other ?? ""),
  ));
  byId("variables").tBodies[0].replaceChildren(...names.filter((name) => !name.includes("[")).map(
    (name) => element(
      "tr", marked(name),
      element("th", "", name),
      element("td", "", ...underlined(mine[name], digits[name])),
      element("td", "digits", digits[name]?.[0] ?? ""),
      element("td", "other", ...(other ? underlined(theirs.values[name], theirs.digits[name]) : [])),
    ),
  ));
  byId("arrays").replaceChildren(...names.filter((name) => name.endsWith("[]")).map((array) => {
    const members = names.filter((name) => name !== array && name.startsWith(array.slice(0, -1)));
    const cells = members.map((name) => Object.assign(
      element("span", marked(name), ...underlined(mine[name], digits[name])),
      { title: digits[name] ? `${name}, right digits: ${digits[name][0]}` : name },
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
    calls: `is about to call ${nameOf(steps()[position + 1]) ?? "a helper"}.`,
    ran: "has run the marked statement.",
  }[step.phase];
  const isAlone = step.twin === null && otherThan(precision) && data.runs[otherThan(precision)].whole;
  const alone = isAlone ? ` Only ${precision} precision comes this way.` : "";
  return `${stack.map(nameOf).join(" › ")} ${doing}${alone}`;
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
  for (const name of precisions) byId(name).setAttribute("aria-pressed", name === precision);
  byId("blame").hidden = !step;
  byId("limit").textContent = whole
    ? `Click a statement to make Run stop there. A recording holds at most ${numeral(data.limit)} steps.`
    : `This run is longer than the limit of ${numeral(data.limit)} steps, and is cut off there.`;
  if (step) {
    const stack = stackAt(precision, position);
    byId("status").textContent = statusOf(step, stack);
    drawCode(step);
    drawVariables(step, stack.at(-1));
  } else {
    byId("status").textContent = `${whole ? "" : "The recording stops short of the end. "}`
      + `What ${isTheBooks ? "the book's " : ""}${data.routine} returns, beside the true values:`;
  }
}

function jump(index, text, otherwise) {
  if (index === null) return otherwise;
  return Object.assign(element("button", "jump", `${text} step ${numeral(index + 1)}`), { onclick: () => goTo(index) });
}

function drawPartings() {
  if (precisions.length < 2) return;
  byId("partings").replaceChildren(
    "The two runs, as recorded: ",
    jump(data.runs[precision].parting, "Values part at", "Values differ only by a last rounding. "),
    jump(lastSharedStep(), "Paths part after", "The path is the same."),
  );
}

function drawBlame() {
  const all = data.runs[precision].blame;
  const outputs = Object.keys(all ?? {});
  if (!outputs.includes(output)) [output] = outputs;
  byId("summaries").replaceChildren(...outputs.map((name) => element("p", "", all[name].summary)));
  if (!output) {
    byId("blame").textContent = all ? "Rounding does no harm to any output." : "This run is too long to share out its error.";
    return;
  }
  const choice = element("select", "", ...outputs.map((name) => new Option(name, name, false, name === output)));
  choice.setAttribute("aria-label", "Output");
  choice.onchange = () => { output = choice.value; drawBlame(); draw(); };
  byId("blame").replaceChildren(
    "Shares are of the rounding error in ", choice, blame().addUp ? " " : " (they interact, and do not add up) ",
    jump(blame().step, blame().isCause ? "Most harm is done at" : "The largest share is made at", "The step with the largest share lies beyond the recording."),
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
byId("precisions").append(...precisions.map((name) => Object.assign(
  element("button", "", name[0].toUpperCase() + name.slice(1)), { id: name, onclick: () => switchTo(name) },
)));
byId("slider").oninput = (event) => goTo(Number(event.target.value));
document.onkeydown = (event) => {
  if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey || event.metaKey) return;
  event.preventDefault();
  keys[event.key]();
};
byId("about").textContent = [isTheBooks && `Section ${data.section}`, data.about].filter(Boolean).join(" · ");
if (!isTheBooks) byId("fortran").remove();
drawEnding();
drawPartings();
drawBlame();
draw();
