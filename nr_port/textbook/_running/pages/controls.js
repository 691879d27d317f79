// Connects the buttons and the keys, and draws the page for the first time.

const actions = {
  restart: () => goTo(0),
  back: () => goTo(position - 1),
  step: () => goTo(position + 1),
  over: stepOver,
  run: () => goToNext(isAtAStop),
};
const keys = {
  Home: actions.restart,
  End: () => goTo(Infinity),
  ArrowLeft: actions.back,
  ArrowRight: actions.step,
  ArrowDown: actions.over,
  ArrowUp: actions.run,
  h: goToNextRemark,
  H: goToNextRemark,
  p: () => switchTo(otherThan(precision)),
  P: () => switchTo(otherThan(precision)),
};

for (const [id, action] of Object.entries(actions)) byId(id).onclick = action;
byId("precisions").append(...precisions.map((name) => Object.assign(
  element("button", "", name[0].toUpperCase() + name.slice(1)), { id: name, onclick: () => switchTo(name) },
)));
byId("slider").oninput = (event) => goTo(Number(event.target.value));
byId("output").onchange = (event) => {
  output = event.target.value;
  drawBlame();
  draw();
};
document.onkeydown = (event) => {
  // The drop-down has its own uses for the arrows, Home, End and letters.
  if (event.target === byId("output") || event.altKey || event.ctrlKey || event.metaKey) return;
  if (event.key === "Enter" && event.target.type === "checkbox") event.target.click();
  if (!Object.hasOwn(keys, event.key)) return;
  event.preventDefault();
  keys[event.key]();
};
// Browsers limit how often the address may change, so it waits for a key or the slider to be let go.
for (const type of ["keyup", "click", "change"]) document.addEventListener(type, writeAddress);
window.onhashchange = readAddress;

const about = [isTheBooks && `Section ${data.section}`, data.about].filter(Boolean).join(" · ");
byId("about").append(...withWholeNumbers(about));
if (!isTheBooks) byId("fortran").remove();
byId("notes").append(...data.notes.map(paragraph));
readAddress();
