// Uses explorer pages in headless Chromium, as a reader would. tests/suite/explorer.rs makes the
// pages and runs `node drive.js SCENARIO PAGE`.

import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

/** @typedef {import("playwright-core").Page} Page */

/**
 * @param {Page} page
 * @param {string} name
 */
const open = (page, name) => page.getByRole("tab", { name, exact: true }).click();

/**
 * @param {Page} page
 * @param {string} selector
 */
const text = async (page, selector) => (await page.locator(selector).allTextContents()).join("\n");

/** @type {Record<string, (page: Page) => Promise<void>>} */
const scenarios = {
  async pointer(page) {
    const line = page.locator('#source [data-line="4"]');
    const parts = {
      Tokens: /^4:\d+ +keyword +output/,
      "Parse tree": /^Statement\noutput\nExpression/,
      "Syntax tree": /^output\n\+/,
      Attributes: /output/,
      Derivation: /output/,
      "Control flow": /^output n \+ 1234$/,
      "Stack code": /lit 1234/,
      "LLVM IR": /add i64 .*, 1234/,
      "Optimized IR": /1234/,
      Assembly: /call.*tiny_print/,
    };
    for (const [stage, part] of Object.entries(parts)) {
      await open(page, stage);
      assert.equal(await text(page, ".lit"), "", stage);
      await line.hover();
      assert.match(await text(page, "#first .lit"), part, stage);
      assert.doesNotMatch(await text(page, "#first .lit"), /^assign/m, stage);
    }

    await open(page, "Syntax tree");
    await page.locator("#first g", { hasText: "while" }).hover();
    assert.match(await text(page, "#source .lit"), /^ *while not/);

    await open(page, "Passes");
    await page.locator("#first summary", { hasText: /sroa/i }).first().waitFor();
    assert.match(await text(page, "#first .removed"), /alloca/);
  },

  async builds(page) {
    await open(page, "Assembly");
    assert.match(await text(page, "#first .content"), /callq/);
    assert.match(await text(page, "#second .content"), /calll/);
    await page.getByLabel("Build", { exact: true }).selectOption("-O0 -m32");
    assert.doesNotMatch(await text(page, "#first .content"), /callq/);
    await page.getByLabel("Compare").uncheck();
    assert.ok(await page.locator("#second").isHidden());
  },

  async keyboard(page) {
    /** @param {string[]} keys */
    const press = async (...keys) => {
      for (const key of keys) await page.keyboard.press(key);
    };
    const paper = () => page.evaluate(() => getComputedStyle(document.body).backgroundColor);
    await press("Tab", "Home", "ArrowRight", "ArrowRight");
    assert.equal(await page.getByRole("tab", { selected: true }).textContent(), "Syntax tree");

    const light = await paper();
    await press("Tab", "Enter");
    assert.notEqual(await paper(), light);

    await press("Tab", "ArrowDown");
    assert.match(await text(page, "#first .lit"), /^assign\n.*n\nread$/);
    await press("Tab", "Tab", "Tab", "End");
    assert.match(await text(page, "#source .lit"), /^end /);
  },

  async rejected(page) {
    const tabs = await page.getByRole("tab").allTextContents();
    assert.deepEqual(tabs, ["Messages", "Tokens", "Parse tree", "Syntax tree"]);
    await page.locator("#first .error").hover();
    assert.match(await text(page, "#first .lit"), /error\[E\d+\].*`missing`/);
    assert.equal(await text(page, "#source .lit"), "print missing ;");
  },

  async markup(page) {
    const name = "</script><img/src=x>\"'\\{{script}}&lt";
    assert.equal(await text(page, "h1"), "<b>&amp;.imp");
    assert.ok((await text(page, "#source")).includes("; <!--<script> </style>"));
    for (const stage of ["Tokens", "Parse tree", "Syntax tree", "Derivation", "Control flow"]) {
      await open(page, stage);
      assert.ok((await text(page, "#first .content")).includes(name.slice(0, 20)), stage);
    }
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      assert.equal(await page.locator("img, b").count(), 0);
    }
    assert.ok((await text(page, "#source")).includes(name));
  },

  async huge(page) {
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      assert.ok((await page.locator("*").count()) < 100_000);
    }
    await open(page, "Parse tree");
    assert.match(await text(page, "#first .note"), /Only the first \d+ of the \d+ nodes/);
  },
};

const [scenario, file] = process.argv.slice(2);
const folders = (process.env.PATH ?? "").split(delimiter);
const browser = await chromium.launch({
  executablePath: folders.map((folder) => join(folder, "chromium")).find(existsSync),
  args: ["--disable-gpu", "--disable-quic"],
});
try {
  const page = await browser.newPage({ viewport: { width: 1366, height: 768 } });
  const address = pathToFileURL(file).href;
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => faults.push(`console: ${message.text()}`));
  page.on("pageerror", (error) => faults.push(`exception: ${error.message}`));
  page.on("request", (request) => {
    if (request.url() !== address) faults.push(`request: ${request.url()}`);
  });
  await page.goto(address);
  await scenarios[scenario](page);
  assert.deepEqual(faults, []);
} finally {
  await browser.close();
}
