// Uses explorer pages in headless Chromium, as a reader would. tests/suite/explorer.rs makes the
// pages and runs `node drive.js SCENARIO PAGE`, and tests/suite/serve.rs gives a server's address.

import assert from "node:assert/strict";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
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

/**
 * @param {Page} page
 * @param {string} code
 */
const sourceLine = (page, code) => page.locator("#source [data-line]", { hasText: code });

/** @param {import("playwright-core").Locator} part */
const colour = (part) => part.first().evaluate((it) => getComputedStyle(it).backgroundColor);

/** Gives how far the first pane can scroll, across and down. @param {Page} page */
const overflow = (page) =>
  page.locator("#first .content").evaluate((it) => [it.scrollWidth - it.clientWidth, it.scrollHeight - it.clientHeight]);

/**
 * Waits for a live page to show something.
 * @param {Page} page
 * @param {string} selector
 * @param {string | RegExp} hasText
 */
const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();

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
      if (stage.endsWith("tree")) await page.getByText("Unfold all").click();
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
    assert.match(await text(page, "#first .differs"), /callq/);
    assert.match(await text(page, "#second .differs"), /calll/);
    assert.doesNotMatch(await text(page, ".differs"), /^main:/m);
    const marked = await page.locator("#first .differs").count();
    assert.match(await text(page, "#differences"), new RegExp(`−${marked} `));
    await page.getByLabel("Build", { exact: true }).selectOption("-O0 -m32");
    assert.equal(await page.locator(".differs").count(), 0);
    assert.equal(await text(page, "#differences"), "No line differs");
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
    await press("Tab", "Tab", "Tab", "Tab", "Tab");
    assert.match(await text(page, "#source .lit"), /assign n := read/);
    await press("End");
    assert.match(await text(page, "#source .lit"), /^end /);

    await press("Home", "Enter");
    assert.equal(await page.locator("#first g").count(), 1);
    await press("Space");
    assert.ok((await page.locator("#first g").count()) > 10);
  },

  async bands(page) {
    const line = sourceLine(page, "weight[i] := ");
    const number = await line.getAttribute("data-line");
    await open(page, "Tokens");
    const plain = await colour(line);
    const colours = new Set();
    for (const stage of ["LLVM IR", "Optimized IR", "Assembly"]) {
      await open(page, stage);
      colours.add(await colour(line)).add(await colour(page.locator(`#first [data-line="${number}"]`)));
    }
    assert.equal(colours.size, 1);
    assert.ok(!colours.has(plain) && !colours.has(await colour(sourceLine(page, "read(count)"))));

    for (const [code, word, sentence] of /** @type {const} */ ([
      ["spare := 6 * 7", "folded by SROA", /SROAPass took/],
      ["function next", "inlined or unused", /--keep-functions/],
      ["const size", "", /only declares/],
    ])) {
      const gap = sourceLine(page, code);
      assert.equal(await colour(gap), plain, code);
      assert.equal(await gap.evaluate((it) => getComputedStyle(it, "::after").content), `"${word}"`);
      await gap.hover();
      assert.match(await text(page, "footer"), sentence);
    }
    await page.getByLabel("Build", { exact: true }).selectOption("-O0");
    assert.notEqual(await colour(sourceLine(page, "spare := 6 * 7")), plain);
  },

  async reasons(page) {
    await open(page, "Assembly");
    await page.locator("#first .rows > div", { hasText: "paddw" }).first().hover();
    assert.match(await text(page, "footer"), /^paddw: Adds two vectors/);
    await open(page, "LLVM IR");
    await page.locator("#first .rows > div", { hasText: "alloca" }).first().click();
    assert.match(await text(page, "footer"), /^alloca: .* stack/);

    await open(page, "Passes");
    const opened = page.locator("#first details[open]");
    assert.match(await text(page, "#first details[open] .removed"), /^- +%/);
    assert.match(await text(page, "#first details[open] .about"), /^[A-Z].*\.$/);
    const top = (await opened.boundingBox())?.y ?? -1;
    assert.ok(top > 0 && top < 200, `the open pass is at ${top}`);
    await page.locator("#first summary", { hasText: "LoopVectorizePass" }).first().hover();
    assert.match(await text(page, "footer"), /several iterations/);

    await open(page, "Remarks");
    await page.locator("#first .rows > div", { hasText: "`next` inlined into `main`" }).first().hover();
    assert.match(await text(page, "#source .lit"), /item\[i\] := next/);

    await open(page, "Output");
    assert.match(await text(page, "#first .rows > div"), /^7\n.*\ntotal \d+\n.*\nRun-time error/s);
    assert.match(await text(page, "#first .note"), /status 3/);
    await page.locator("#first [data-line]").first().hover();
    assert.match(await text(page, "#source .lit"), /item\[count - 6\]/);
  },

  async folding(page) {
    const nodes = page.locator("#first g");
    for (const stage of ["Parse tree", "Syntax tree"]) {
      await open(page, stage);
      assert.deepEqual(await overflow(page), [0, 0], stage);
    }
    const fitted = await nodes.count();
    const folded = page.locator('#first [aria-expanded="false"]').last();
    const node = page.locator(`#first [data-node="${await folded.getAttribute("data-node")}"]`);
    await node.click();
    assert.ok((await nodes.count()) > fitted);
    await node.click();
    assert.equal(await nodes.count(), fitted);

    // A line lights the node that hides it, and a click brings its own nodes out.
    await sourceLine(page, "key := item[i]").hover();
    assert.match(await text(page, "#first .lit"), /^\S+ \+ \d+–\d+$/);
    await sourceLine(page, "key := item[i]").click();
    assert.match(await text(page, "#first .lit"), /key\n.*item/s);

    await page.getByText("Unfold all").click();
    assert.equal(await page.locator('#first [aria-expanded="false"]').count(), 0);
    await page.getByRole("button", { name: "Fit" }).click();
    assert.equal(await nodes.count(), fitted);
  },

  async keeping(page) {
    const stage = () => page.getByRole("tab", { selected: true }).textContent();
    assert.equal(await stage(), "Assembly");
    await sourceLine(page, "item[count - 6]").click();
    const kept = await text(page, "#source .lit");
    await page.mouse.move(0, 0);
    while (!(await page.evaluate(() => document.activeElement?.closest("#first .content")))) await page.keyboard.press("Tab");
    assert.equal(await text(page, "#source .lit"), kept);

    const isInSight = async () => {
      const boxes = await Promise.all((await page.locator("#first .lit:visible").all()).map((it) => it.boundingBox()));
      return (await text(page, "#source .lit")) === kept && boxes.some((box) => box && box.y > 60 && box.y < 730);
    };
    for (const name of ["Tokens", "Syntax tree", "LLVM IR", "Passes", "Machine IR", "Optimized IR"]) {
      await open(page, name);
      assert.ok(await isInSight(), name);
    }
    await page.getByLabel("Build", { exact: true }).selectOption("-O0");
    await page.reload();
    assert.deepEqual([await stage(), await page.getByLabel("Build", { exact: true }).inputValue()], ["Optimized IR", "-O0"]);
    assert.ok(await isInSight());
    await page.goBack();
    assert.equal(await stage(), "Machine IR");
  },

  async typing(page) {
    const editor = page.getByLabel("Program text");
    await shows(page, "#first .content", "tiny_print");
    await editor.fill("x = input ;\nprint ( x * 4321 ) ; # <b>bold</b>");
    await shows(page, '#first [data-line="2"]', "4321");
    await page.getByLabel("Flags", { exact: true }).fill("-O2 -m32");
    await shows(page, "#first .content", "calll");
    await page.getByLabel("Compare").check();
    await shows(page, "#second .differs", "callq");
    await page.getByLabel("Flags of the second build").fill("--linker ld");
    await shows(page, "#second .note", "does not take");
    await page.getByLabel("Compare").uncheck();

    await open(page, "Output");
    await page.getByLabel("Input").fill("2");
    await shows(page, "#first .content", "8642");
    await editor.press("Control+End");
    await page.keyboard.type("\nprint y ; # <b>bold</b>");
    await shows(page, "#messages", "`y` is not defined");
    await shows(page, ".is-stale #first .content", "8642");
    assert.equal(await page.locator("b").count(), 0);

    // A run that never ends does not hold up the next.
    await editor.fill("(while 1 0)");
    await page.waitForRequest(/stage/);
    await editor.fill("(val n (* 6 7))");
    await shows(page, "#first .content", "42");
    await open(page, "Ranges");
    await shows(page, "#first .content", "n : 0..42");

    for (const name of (await page.locator("optgroup option").allTextContents()).slice(0, 2)) {
      await page.getByLabel("Program", { exact: true }).selectOption(name);
      await shows(page, "h1", name);
    }
    await page.reload();
    await page.getByLabel("Program", { exact: true }).selectOption("Your program");
    assert.equal(await editor.inputValue(), "(val n (* 6 7))");
    assert.equal(await page.getByLabel("Input").inputValue(), "2");
  },

  async saving(page) {
    const [editor, save] = [page.getByLabel("Program text"), page.getByRole("button", { name: "Save" })];
    const onDisk = () => readFileSync("mine.tiny", "utf8");
    await shows(page, "#first .content", "1111");
    writeFileSync("mine.tiny", "print 2222 ;\n");
    await shows(page, "#first .content", "2222");

    await editor.fill("print 3333 ;\n");
    await page.reload();
    await shows(page, "#first .content", "3333");
    assert.equal(onDisk(), "print 2222 ;\n");
    await save.click();
    await page.locator("#save:disabled").waitFor();
    assert.equal(onDisk(), "print 3333 ;\n");

    await editor.fill("print 4444 ;\n");
    writeFileSync("mine.tiny", "print 5555 ;\n");
    await page.getByText("Load the newer file").waitFor();
    await shows(page, "#first .content", "4444");
    await save.click();
    await shows(page, "#messages", "Not saved");
    assert.deepEqual([onDisk(), await editor.inputValue()], ["print 5555 ;\n", "print 4444 ;\n"]);
    await page.getByText("Load the newer file").click();
    await shows(page, "#first .content", "5555");
    await editor.press("Control+z");
    await shows(page, "#first .content", "4444");
  },

  async stuck(page) {
    for (const stage of ["Derivation", "Output"]) {
      await open(page, stage);
      assert.match(await text(page, "#first .note"), /--input/, stage);
    }
    await open(page, "Attributes");
    assert.equal((await overflow(page))[0], 0);
    await page.locator("#first g").last().click();
    assert.ok((await overflow(page))[0] > 0);
  },

  async narrow(page) {
    const [width, height] = [500, 800];
    await page.setViewportSize({ width, height });
    for (const tab of await page.getByRole("tab").all()) {
      await tab.click();
      const stage = (await tab.textContent()) ?? "";
      for (const part of await page.locator("button, select, label, footer, .scroller, #stage .content").all()) {
        const box = await part.boundingBox();
        const isInside = !box || (box.x >= 0 && box.x + box.width <= width && box.y + box.height <= height);
        assert.ok(isInside, `${stage}: ${await part.evaluate((it) => it.outerHTML.slice(0, 80))}`);
      }
      for (const pane of await page.locator("#stage .content:visible").all()) {
        assert.ok(((await pane.boundingBox())?.height ?? 0) > 180, stage);
        assert.notEqual(await pane.textContent(), "", stage);
      }
      if (await page.locator("#first svg").count()) assert.ok((await overflow(page)).includes(0), stage);
    }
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
    await page.getByText("Unfold all").click();
    assert.ok((await page.locator("#first g").count()) > 3000);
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
  const isLive = file.startsWith("http:");
  const address = isLive ? file : pathToFileURL(file).href;
  /** @type {string[]} */
  const faults = [];
  page.on("console", (message) => {
    // The browser logs a save that the server refuses.
    if (!message.text().includes("409")) faults.push(`console: ${message.text()}`);
  });
  page.on("pageerror", (error) => faults.push(`exception: ${error.message}`));
  page.on("request", (request) => {
    if (!request.url().startsWith(isLive ? new URL(address).origin : address)) faults.push(`request: ${request.url()}`);
  });
  await page.goto(address);
  await scenarios[scenario](page);
  assert.deepEqual(faults, []);
} finally {
  await browser.close();
}
