// Moves through the recording that replay.py wrote into the page. It computes none of the routine.
"use strict";

const byId = (id) => document.getElementById(id);
const data = JSON.parse(byId("data").textContent);
const precisions = Object.keys(data.runs);
for (const run of Object.values(data.runs)) {
  run.steps = run.steps.map(([stem, line, depth, call, phase, changes, twin]) => (
    { stem, line, depth, call, phase, changes, twin }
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

// The calls under way at a step, outermost first, each with its variables.
function stackAt(name, index) {
  const calls = [];
  const stack = [];
  steps(name).slice(0, index + 1).forEach(({ stem, depth, call, changes }, step) => {
    stack[depth] = calls[call] ??= { stem, values: {}, digits: {} };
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

function goTo(index) {
  position = Math.max(0, Math.min(index, steps().length));
  draw();
}

function goToNext(isWanted) {
  const found = steps().findIndex((step, index) => index > position && isWanted(step));
  goTo(found < 0 ? steps().length : found);
}

// After a helper's last statement comes the statement that called it, even if that calls another.
function stepOver() {
  const from = steps()[position];
  goToNext(({ phase, call, depth }) => phase === "ran" && (call === from.call || depth < from.depth));
}

// A stop on the head of a user's function acts when the function begins.
function isAtAStop({ stem, line, phase }) {
  const [, , head] = data.listings[stem].rows[0];
  return phase !== "calls" && stops.has(placeOf({ stem, line: phase === "enters" ? head : line }));
}

// First to the most harm, and then round the other steps that have a remark.
function goToNextRemark() {
  const marked = [...new Set(blame()?.remarks.map(({ step }) => step))].filter((step) => step !== null);
  goTo(marked[(marked.indexOf(position) + 1) % marked.length] ?? position);
}

function switchTo(name) {
  if (!data.runs[name] || name === precision) return;
  // A step that the other run never takes goes back to the last one that they share.
  const shared = steps().slice(0, position + 1).findLast(({ twin }) => twin !== null);
  const index = position === steps().length ? steps(name).length : shared.twin;
  precision = name;
  drawRun();
  goTo(index);
}

// The address keeps the reader's place through a reload, and lets a teacher link to a step.
function writeAddress() {
  const place = new URLSearchParams({ step: position + 1, precision, ...(output && { output }) });
  for (const stop of stops) place.append("stop", stop);
  try {
    if (`#${place}` !== location.hash) history.replaceState(null, "", `#${place}`);
  } catch {
    // A notebook's frame has no address of its own.
  }
}

function readAddress() {
  const place = new URLSearchParams(location.hash.slice(1));
  precision = precisions.find((name) => name === place.get("precision")) ?? data.precision;
  output = place.get("output");
  stops.clear();
  for (const stop of place.getAll("stop")) stops.add(stop);
  drawRun();
  goTo((parseInt(place.get("step"), 10) || 1) - 1);
}
