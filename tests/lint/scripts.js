// Finds what a script asks of the browser. Only its types can tell a URLSearchParams's `size` from a Map's.

import { relative, resolve } from "node:path";
import { transformSync } from "esbuild";
import { SyntaxKind } from "typescript/ast";
import { API } from "typescript/sync";
import { DATA, OLDEST, check, lacking, lookUp } from "./support.js";

/** Where MDN files a global. */
const SHELVES = ["api", "javascript.builtins", "api.Window", "webassembly.api"];
/** Options that MDN files under the call that takes them. */
const OPTIONS = {
  "WorkerOptions.type": "api.Worker.Worker.ecmascript_modules",
  "RegistrationOptions.type": "api.ServiceWorker.ecmascript_modules",
  "RequestInit.priority": "api.fetch.options_parameter.priority",
};

const known = (features) => features.filter(lookUp).slice(0, 1);

/** The names under which MDN may file the members of one of TypeScript's interfaces. */
function namesOf(name) {
  const plain = name.replace(/^Readonly|Constructor$/g, "");
  if (/^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/.test(plain)) return [plain, "TypedArray"];
  return /Iterator(Object)?$/.test(plain) ? [plain, "Iterator"] : [plain];
}

/** MDN's name for a member. TypeScript declares some on a mixin, so the receiver's own types are tried too. */
function member(owners, name, isStatic) {
  const keys = isStatic ? [`${name}_static`, name] : [name, `${name.replace(/^on/, "")}_event`];
  const candidates = owners.flatMap((owner) => keys.flatMap((key) => SHELVES.map((shelf) => `${shelf}.${owner}.${key}`)));
  const loose = owners.includes("Window") || owners.includes("WebAssembly") ? keys.flatMap((key) => SHELVES.map((shelf) => `${shelf}.${key}`)) : [];
  return known([...owners.map((owner) => OPTIONS[`${owner}.${name}`] ?? ""), ...candidates, ...loose]);
}

function faultFinder({ checker, program }) {
  const isBuiltIn = (symbol) => symbol?.declarations.some(({ path }) => /\/lib\.[\w.]+\.d\.ts$/.test(path));

  /** The names of a type and of all that it extends. */
  function lineage(type) {
    if (!type) return [];
    if (type.isUnionType() || type.isIntersectionType()) return type.getTypes().flatMap(lineage);
    const symbol = checker.getApparentType(type).getSymbol();
    if (!symbol) return [];
    const declared = checker.getDeclaredTypeOfSymbol(symbol);
    return [...namesOf(symbol.name), ...(declared.isClassOrInterface() ? checker.getBaseTypes(declared).flatMap(lineage) : [])];
  }

  function property(type, name, receiver) {
    const whole = type && checker.getApparentType(checker.getNonNullableType(type));
    const symbol = whole && checker.getPropertyOfType(whole, name);
    if (!isBuiltIn(symbol)) return [];
    // A class's static members are declared on a type with no name.
    const declarer = symbol.declarations[0].resolve().parent;
    if (declarer.kind === SyntaxKind.TypeLiteral) return member([receiver?.name?.text ?? receiver?.text], name, true);
    const owners = [...lineage(whole), ...(declarer.name ? namesOf(declarer.name.text) : [])];
    // Through `Partial<HTMLElement>`, only the mixin's name is left.
    if (/^(ARIAMixin|GlobalEventHandlers|HTMLOrSVGElement)$/.test(owners.at(-1))) owners.push("HTMLElement", "Element");
    return member(owners, name, declarer.kind === SyntaxKind.ModuleBlock);
  }

  function global(node) {
    const symbol = checker.getSymbolAtLocation(node);
    if (!isBuiltIn(symbol)) return [];
    const constructed = node.parent.kind === SyntaxKind.NewExpression ? known([`api.${node.text}.${node.text}`]) : [];
    return [...member(["Window"], node.text, false), ...constructed];
  }

  function event({ expression, arguments: [type] }) {
    if ((expression.name ?? expression).text !== "addEventListener" || type?.kind !== SyntaxKind.StringLiteral) return [];
    const owners = expression.name ? lineage(checker.getTypeAtLocation(expression.expression)) : ["Window"];
    // An event may have bubbled up.
    return member([...owners, "Document", "Element", "HTMLElement"], `${type.text}_event`, false);
  }

  function featuresOf(node) {
    const { parent } = node;
    switch (node.kind) {
      case SyntaxKind.PropertyAccessExpression:
        return property(checker.getTypeAtLocation(node.expression), node.name.text, node.expression);
      case SyntaxKind.BindingElement:
        return parent.kind === SyntaxKind.ObjectBindingPattern ? property(checker.getTypeAtLocation(parent), (node.propertyName ?? node.name).text ?? "") : [];
      case SyntaxKind.PropertyAssignment:
      case SyntaxKind.ShorthandPropertyAssignment:
        return property(checker.getContextualType(parent), node.name.text ?? "");
      case SyntaxKind.CallExpression:
        return event(node);
      case SyntaxKind.Identifier:
        return parent.name === node || parent.propertyName === node ? [] : global(node);
      default:
        return [];
    }
  }

  return (path) => {
    const source = program.getSourceFile(path);
    const file = relative(".", path).replaceAll("\\", "/");
    const faults = syntaxFaults(file, source.text);
    const visit = (node) => {
      const line = () => source.getLineAndCharacterOfPosition((node.name ?? node).getStart(source)).line + 1;
      for (const feature of featuresOf(node)) faults.push(...check({ file, line: line() }, feature));
      node.forEachChild(visit);
    };
    visit(source);
    return faults;
  };
}

/** Scripts ship as they are written, so esbuild must find nothing in them to rewrite. */
export function syntaxFaults(file, text) {
  // esbuild would rewrite `\p{…}` for any browser that lacks the very latest Unicode.
  const supported = { "regexp-unicode-property-escapes": true };
  const asFor = (target) => transformSync(text, { target, supported, logLevel: "silent" }).code;
  const browsers = [...OLDEST].filter(([name, version]) => asFor(name.replace("safari_", "") + version) !== asFor("esnext"));
  return browsers.length > 0 ? [{ file, feature: "some of its syntax", browsers: browsers.map((pair) => pair.join(" ")) }] : [];
}

/** @param {string} config The path of a tsconfig.json. */
export function scriptFaults(config) {
  const api = new API({ cwd: process.cwd() });
  try {
    const [project] = api.createSnapshot({ openProjects: [resolve(config)] }).getProjects();
    return project.program.getSourceFileNames().filter((path) => path.endsWith(".js")).flatMap(faultFinder(project));
  } finally {
    api.close();
  }
}

/** What Rust calls, by wasm-bindgen's untyped imports. A name is at fault if nothing that has it is supported. */
export function bindingFaults(file, text) {
  const names = new Set(Array.from(text.matchAll(/__wbg_(?:[gs]et_)?([a-zA-Z]+)_[0-9a-f]{16}/g), ([, name]) => name));
  const owners = Object.entries({ api: DATA.api, "javascript.builtins": DATA.javascript.builtins }).flatMap(([shelf, all]) =>
    Object.keys(all).map((owner) => `${shelf}.${owner}`),
  );
  return [...names].flatMap((name) => {
    const lacks = owners.map((owner) => `${owner}.${name}`).filter(lookUp).map((feature) => lacking(feature));
    const isAtFault = lacks.length > 0 && lacks.every((browsers) => browsers.length > 0);
    return isAtFault ? [{ file, feature: `bindings.${name}`, browsers: lacks.at(-1) }] : [];
  });
}
