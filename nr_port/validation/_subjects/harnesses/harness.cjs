// Calls a JavaScript function for nr-port validate:  node harness.cjs FILE FUNCTION FIELD...
"use strict";
const fs = require("fs");
const path = require("path");
const readline = require("readline");
const vm = require("vm");
const { createRequire } = require("module");
const { pathToFileURL } = require("url");

const [file, name, ...knownFields] = process.argv.splice(2);
const NOT_ARGUMENTS = ["id", "statistic", "precision", "options"];
const NOT_FINITE = { nan: NaN, inf: Infinity, "-inf": -Infinity };

const clamp = (value, most) => Math.min(Math.max(value, 0), most);
const CALLBACKS = {
  model(x, y) {
    const [right, upper, left, lower] = [1 - x, 1 - y, x + 1, y + 1].map((side) => clamp(side, 2));
    return [right * upper / 4, upper * left / 4, left * lower / 4, lower * right / 4];
  },
  cdf: (x) => clamp(x, 1),
};

// The function at a dotted name, with its owner as `this`.
function within(root, dotted) {
  let [owner, value] = [undefined, root];
  for (const part of dotted.split(".")) [owner, value] = [value, value?.[part]];
  if (typeof value !== "function") return undefined;
  return Object.assign(value.bind(owner), { arity: [value.length, mostArguments(value)] });
}

// A function's length stops at its first default, and leaves out what it takes by other means.
function mostArguments(subject) {
  const source = Function.prototype.toString.call(subject);
  const takesMore = /^[^)]*(\.\.\.|=[^>])|\barguments\b|\[native code\]/.test(source);
  return takesMore || !subject.length ? Infinity : subject.length;
}

// A plain script exports nothing, so run it at the top level and look there.
function withinScript() {
  const module = { exports: {} };
  const places = { __filename: file, __dirname: path.dirname(file) };
  Object.assign(globalThis, places, { require: createRequire(file), module, exports: module.exports });
  try {
    vm.runInThisContext(fs.readFileSync(file, "utf8"), { filename: file });
    const [first] = name.split(".");
    return within({ [first]: vm.runInThisContext(first) }, name);
  } catch {
    return undefined;
  }
}

async function imported() {
  try {
    return await import(pathToFileURL(file));
  } catch (error) {
    // Older versions of Node take a .js file for CommonJS even if it says `export`.
    const text = fs.readFileSync(file, "utf8");
    if (!(error instanceof SyntaxError && /^\s*export\b/m.test(text))) throw error;
    return import(`data:text/javascript,${encodeURIComponent(text)}`);
  }
}

async function load() {
  const module = await imported();
  const only = module.default?.name === name ? within(module, "default") : undefined;
  const found = within(module, name) ?? within(module.default, name) ?? only ?? withinScript();
  if (!found) throw new Error(`it has no function ${name}`);
  return found;
}

const isList = (value) => Array.isArray(value) || ArrayBuffer.isView(value);

function decoded(value) {
  if (Array.isArray(value)) return value.map(decoded);
  return typeof value === "string" ? NOT_FINITE[value] : value;
}

// JSON.stringify would lose NaN, the infinities and the sign of zero.
function encoded(value) {
  if (isList(value)) return `[${Array.from(value, encoded).join(",")}]`;
  if (typeof value !== "number") return value == null ? "null" : JSON.stringify(String(value));
  if (Number.isFinite(value)) return Object.is(value, -0) ? "-0.0" : String(value);
  return value > 0 ? '"inf"' : value < 0 ? '"-inf"' : '"nan"';
}

function described(result) {
  if (result === null || typeof result !== "object") return `"unnamed":${encoded([result])}`;
  if (isList(result)) return `"unnamed":${encoded(result)}`;
  const keys = new Set([...Object.keys(result), ...knownFields.filter((key) => key in result)]);
  const field = (key) => `${JSON.stringify(key)}:${encoded(knownFields.includes(key) ? result[key] : null)}`;
  return `"named":{${Array.from(keys, field).join(",")}}`;
}

async function answer(subject, request) {
  const names = Object.keys(request).filter((key) => !NOT_ARGUMENTS.includes(key));
  const fresh = () => names.map((key) => CALLBACKS[key] ?? decoded(request[key]));
  const given = fresh();
  let result;
  try {
    // JavaScript itself would drop the others without a word.
    if (names.filter((key) => !CALLBACKS[key]).length > subject.arity[1]) {
      throw new TypeError("too many arguments");
    }
    result = await subject(...given);
  } catch (error) {
    return [`"error":${JSON.stringify(String(error) || "an error")}`];
  }
  return [described(result), `"changed_input":${encoded(given) !== encoded(fresh())}`];
}

async function main() {
  const write = process.stdout.write.bind(process.stdout);
  const reply = (text) => write(`\n\x1enr-port\x1e${text}\n`);
  let subject;
  try {
    subject = await load();
  } catch (error) {
    return reply(JSON.stringify({ ready: false, error: String(error).split("\n")[0] }));
  }
  reply(`{"ready":true,"arity":${encoded(subject.arity)}}`);
  for await (const line of readline.createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    reply(`{"id":${JSON.stringify(request.id)},${(await answer(subject, request)).join(",")}}`);
  }
}

main();
