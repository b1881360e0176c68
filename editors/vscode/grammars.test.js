// Runs the grammars through the engine that VS Code itself uses.
const assert = require("node:assert");
const fs = require("node:fs");
const test = require("node:test");
const oniguruma = require("vscode-oniguruma");
const textmate = require("vscode-textmate");
const { contributes } = require("./package.json");

const wasm = fs.readFileSync(require.resolve("vscode-oniguruma/release/onig.wasm"));
const registry = new textmate.Registry({
  onigLib: oniguruma.loadWASM(wasm).then(() => oniguruma),
  loadGrammar: async (scope) => {
    const file = contributes.grammars.find((it) => it.scopeName === scope)?.path ?? "";
    return textmate.parseRawGrammar(fs.readFileSync(require.resolve(`./${file}`), "utf8"), file);
  },
});

/**
 * Gives `kind:text` for each piece of the line that has a colour.
 * @param {string} language
 * @param {string} line
 */
async function colours(language, line) {
  const grammar = await registry.loadGrammar(`source.${language}`);
  const tokens = grammar?.tokenizeLine(line, null).tokens ?? [];
  return tokens
    .filter((it) => it.scopes.length > 1)
    .map((it) => `${it.scopes[1].split(".")[0]}:${line.slice(it.startIndex, it.endIndex)}`);
}

test("Tiny", async () => {
  assert.deepEqual(await colours("tiny", `if iffy then output(x1, 2, "#", '{') # end`), [
    "keyword:if", "keyword:then", "keyword:output", "constant:2", 'string:"#"', "string:'{'", "comment:# end",
  ]);
  assert.deepEqual(await colours("tiny", "{if} do"), ["comment:{", "comment:if", "comment:}", "keyword:do"]);
});

test("Impcore", async () => {
  assert.deepEqual(await colours("impcore", "(define if? (1+) (|| set-x -2)) ; val"), [
    "storage:define", "keyword:||", "constant:-2", "comment:; val",
  ]);
});
