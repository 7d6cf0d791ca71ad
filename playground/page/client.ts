// Asking the server about the texts. An input is sent once, however many expressions are tried on it.
import { type Answer, ask, type NeedsInput, type Question, type Texts } from './protocol';

export class Client {
  private readonly tab = crypto.getRandomValues(new Uint32Array(2)).join('-');
  private turn = 0;
  private input = { text: '', version: 0, isOnServer: false };

  /** Cancels the evaluation that the server is making for this tab, if there is one. */
  async ask(route: 'evaluate' | 'explain', texts: Texts, clock: number, signal: AbortSignal): Promise<Answer> {
    if (texts.input !== this.input.text) {
      this.input = { text: texts.input, version: this.input.version + 1, isOnServer: false };
    }
    const { input } = this;
    const question: Question = {
      ...texts,
      tab: this.tab,
      turn: ++this.turn,
      clock,
      inputVersion: input.version,
      input: input.isOnServer ? undefined : input.text,
    };
    const reply = await ask<Answer | NeedsInput>(route, question, signal);
    signal.throwIfAborted();
    // The server keeps no input that is not JSON, and only those of the latest few tabs.
    input.isOnServer = !('needsInput' in reply);
    return 'needsInput' in reply ? this.ask(route, texts, clock, signal) : reply;
  }
}
