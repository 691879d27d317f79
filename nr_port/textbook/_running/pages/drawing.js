// Draws the page for the current precision, output and step.

const isTheBooks = data.section !== null;
const numeral = (count) => count.toLocaleString("en");
const KEYWORD = /\b(pure|subroutine|function|call|do|while|if|then|else|elif|end|exit|cycle|def|for|in|return|break|continue)\b/;
const NUMBER = /(-?\b\d[\d.,]*(?:e[-+]?\d+)?)/;
// A longer number than this would not fit on a phone's line.
const LONGEST_UNBROKEN = 30;

// Strings among the children become text nodes, so no text is ever read as markup.
function element(tag, className, ...children) {
  const made = document.createElement(tag);
  if (className) made.className = className;
  made.append(...children);
  return made;
}

// The pattern has one group. `matched` makes an element of that, and `rest` a list of the rest.
function splitUp(text, pattern, matched, rest) {
  return text.split(pattern).flatMap((part, i) => (i % 2 ? [matched(part)] : rest(part)));
}

// A browser would break a line after the minus of 1e-8.
function withWholeNumbers(text) {
  const whole = (number) => element("span", number.length > LONGEST_UNBROKEN ? "" : "number", number);
  return splitUp(text, NUMBER, whole, (part) => [part]);
}

function paragraph(text) {
  const code = (part) => element("code", "", ...withWholeNumbers(part));
  return element("p", "", ...splitUp(text, /`(.*?)`/, code, withWholeNumbers));
}

// Unlike scrollIntoView, this scrolls only the pane, so a phone's page does not jump.
function reveal(target, pane) {
  if (!target) return;
  const [inner, outer] = [target, pane].map((each) => each.getBoundingClientRect());
  const margin = Math.max(0, Math.min(64, (outer.height - inner.height) / 2));
  pane.scrollTop += Math.min(inner.top - outer.top - margin, 0)
    || Math.max(inner.bottom - outer.bottom + margin, 0);
}

function codeCell(text, language) {
  const [, indent, code, comment] = text.match(/^( *)(.*?)((?:^|(?<= ))[!#] .*)?$/);
  const words = splitUp(code, KEYWORD, (word) => element("span", "keyword", word), withWholeNumbers);
  const cell = element("td", language, ...words, element("span", code ? "equation" : "comment", comment ?? ""));
  cell.style.setProperty("--indent", `${indent.length}ch`);
  return cell;
}

function shareCell(place) {
  const percent = Math.round(100 * (blame()?.shares[place] ?? 0));
  const cell = element("td", "share", percent ? `${percent}%` : "");
  cell.style.setProperty("--share", `${percent}%`);
  return cell;
}

function codeRow(stem, [fortran, python, line]) {
  const place = placeOf({ stem, line });
  const cells = [...(isTheBooks ? [codeCell(fortran, "fortran")] : []), codeCell(python, "python")];
  const row = element("tr", line ? "statement" : "", element("th"), ...cells, shareCell(place));
  if (line) {
    const box = Object.assign(element("input"), { type: "checkbox", checked: stops.has(place) });
    box.setAttribute("aria-label", `Stop at ${python.trim()}`);
    row.cells[0].append(box);
    row.onclick = () => {
      if (!stops.delete(place)) stops.add(place);
      box.checked = stops.has(place);
    };
  }
  return row;
}

function drawCode({ stem, line, phase }) {
  const { rows, constants } = data.listings[stem];
  const body = byId("code").tBodies[0];
  const focused = [...body.rows].findIndex((row) => row.contains(document.activeElement));
  body.replaceChildren(...rows.map((row) => codeRow(stem, row)));
  const current = body.rows[phase === "enters" ? 0 : rows.findIndex((row) => row[2] === line)];
  current?.classList.add("current");
  // The keyboard keeps its place in the listing, or else goes to the top of the new one.
  if (focused >= 0) {
    const box = body.dataset.stem === stem ? body.rows[focused] : body;
    box.querySelector("input")?.focus({ preventScroll: true });
  }
  body.dataset.stem = stem;
  byId("constants").replaceChildren(...withWholeNumbers(constants.join("; ")));
  reveal(current, byId("listing"));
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
    element("th", "", "digits kept"), element("th", "other", other ?? ""),
  ));
  byId("variables").tBodies[0].replaceChildren(...names.filter((name) => !name.includes("[")).map(
    (name) => element(
      "tr", marked(name),
      element("th", "", name),
      element("td", "value", ...underlined(mine[name], digits[name])),
      element("td", "digits", digits[name]?.[0] ?? ""),
      element("td", "other", ...(other ? underlined(theirs.values[name], theirs.digits[name]) : [])),
    ),
  ));
  byId("arrays").replaceChildren(...names.filter((name) => name.endsWith("[]")).map((array) => {
    const members = names.filter((name) => name !== array && name.startsWith(array.slice(0, -1)));
    const cells = members.map((name) => Object.assign(
      element("span", marked(name), ...underlined(mine[name], digits[name])),
      { title: digits[name] ? `${name}, digits kept: ${digits[name][0]}` : name },
    ));
    const length = Number(mine[array]);
    const cut = length > members.length ? ` (the first ${members.length} of ${numeral(length)})` : "";
    return element("div", "", element("b", "", array.slice(0, -2) + cut), ...cells);
  }));
  reveal(document.querySelector(".changed"), byId("state"));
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

function jump(index, text, otherwise) {
  if (index === null) return otherwise;
  return Object.assign(element("button", "jump", `${text} step ${numeral(index + 1)}`), { onclick: () => goTo(index) });
}

// What happens to the chosen output at this step, why that matters, and where to look next.
function drawWhy() {
  const remarks = blame()?.remarks ?? [];
  const here = remarks.filter(({ step }) => step === position);
  byId("why").hidden = !here.length;
  if (!here.length) return;
  const links = remarks.filter(({ step }) => step !== position).map(
    ({ step, label }) => jump(step, label, `${label} a step beyond the recording. `),
  );
  const hadFocus = byId("why").contains(document.activeElement);
  byId("why").replaceChildren(paragraph([...here.map(({ text }) => text), blame().why].join(" ")), ...links);
  if (hadFocus) byId("why").querySelector("button")?.focus({ preventScroll: true });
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
    ? `Tick a statement to make Run stop there. A recording holds at most ${numeral(data.limit)} steps.`
    : `This run is longer than the limit of ${numeral(data.limit)} steps, and is cut off there.`;
  drawWhy();
  if (step) {
    const stack = stackAt(precision, position);
    byId("status").textContent = statusOf(step, stack);
    drawCode(step);
    drawVariables(step, stack.at(-1));
  } else {
    byId("status").textContent = `${whole ? "" : "The recording stops short of the end. "}`
      + `What ${isTheBooks ? "the book's " : ""}${data.routine} returns in ${data.runs[precision].name}:`;
  }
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
  byId("choice").hidden = !output;
  byId("output").replaceChildren(...outputs.map((name) => new Option(name, name, false, name === output)));
  if (!output) {
    byId("harm").textContent = all ? "No output is changed by the rounding of an operation." : "This run is too long to share out its error.";
    return;
  }
  const [{ step, label }] = blame().remarks;
  byId("harm").replaceChildren(
    blame().addUp ? "" : "(they interact, and do not add up) ",
    jump(step, label, `${label} a step beyond the recording.`),
  );
}

function drawEnding() {
  const titles = ["output", `in ${precision}`, "true value", "right digits"];
  const cell = (text, column) => {
    const made = element("td", "", ...withWholeNumbers(text));
    made.dataset.title = titles[column];
    return made;
  };
  const { end, summaries } = data.runs[precision];
  byId("results").tHead.replaceChildren(element("tr", "", ...titles.map((text) => element("th", "", text))));
  byId("results").tBodies[0].replaceChildren(...end.map((row) => element("tr", "", ...row.map(cell))));
  byId("summaries").replaceChildren(...summaries.map(paragraph));
}

// The parts that stay the same from step to step.
function drawRun() {
  drawPartings();
  drawBlame();
  drawEnding();
}
