// Opening the page in Chromium, and acting on it as a user does.
import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { chromium } from 'playwright-core';
import { eventually } from './program.mjs';

export function launch() {
  const executablePath = process.env.PATH.split(delimiter)
    .map((folder) => join(folder, 'chromium'))
    .find(existsSync);
  assert.ok(executablePath, 'chromium must be on the PATH');
  return chromium.launch({ executablePath, args: ['--disable-gpu', '--disable-quic'] });
}

export class Tab {
  /** The test `t` also fails if the page throws, breaks its content policy or asks for anything elsewhere. */
  static async open(t, browser, address, options) {
    const page = await browser.newPage({ viewport: { width: 1280, height: 760 }, ...options });
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (message) => /Content.Security|CodeMirror/.test(message.text()) && faults.push(message.text()));
    page.on('request', (request) => request.url().startsWith(address) || faults.push(request.url()));
    t.after(async () => {
      await page.close();
      assert.deepEqual(faults, []);
    });
    await page.goto(address);
    const tab = new Tab(page);
    await tab.settled();
    return tab;
  }

  constructor(page) {
    this.page = page;
  }

  settled() {
    return this.page.waitForSelector('#values[aria-busy=false]');
  }

  async text(pane) {
    return (await this.page.locator(`#${pane} .cm-line`).allTextContents()).join('\n');
  }

  async set(pane, text) {
    await this.page.focus(`#${pane} .cm-content`);
    await this.press('Control+a');
    await (text ? this.page.keyboard.insertText(text) : this.press('Delete'));
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  /** Waits until the elements that match have these texts; or, for a regex, until their texts together match it. */
  shows(selector, expected) {
    return eventually(async () => {
      const texts = await this.page.locator(`${selector} >> visible=true`).allTextContents();
      if (expected instanceof RegExp) assert.match(texts.join('\n'), expected);
      else assert.deepEqual(texts, expected);
    });
  }

  showsResult(expected) {
    return eventually(async () => assert.deepEqual(JSON.parse(await this.text('result')), expected));
  }

  /** Moves the pointer to where `text` first starts in the expression. */
  async pointAt(text) {
    await this.settled();
    const { x, y } = await this.page.evaluate((text) => {
      const line = [...document.querySelectorAll('#expression .cm-line')].find((line) =>
        line.textContent.includes(text),
      );
      const nodes = document.createTreeWalker(line, NodeFilter.SHOW_TEXT);
      let offset = line.textContent.indexOf(text);
      while (offset >= nodes.nextNode().length) offset -= nodes.currentNode.length;
      const range = new Range();
      range.setStart(nodes.currentNode, offset);
      range.setEnd(nodes.currentNode, offset + 1);
      const box = range.getBoundingClientRect();
      return { x: box.x + box.width / 2, y: box.y + box.height / 2 };
    }, text);
    await this.page.mouse.move(x, y);
  }
}
