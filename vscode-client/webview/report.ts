// The report's own script: keyboard access to its traces, and keeping the reader's place.
import { enableKeyboard } from "./grid";

declare function acquireVsCodeApi(): {
  getState(): { id?: string; top: number } | undefined;
  setState(state: { id?: string; top: number }): void;
  postMessage(message: { play: number }): void;
};

const editor = acquireVsCodeApi();

/** The page is loaded afresh each time the report grows. */
function keepPlace(): void {
  const id = document.querySelector("main")?.dataset.id;
  const last = editor.getState();
  scrollTo(0, last && last.id === id ? last.top : 0);
  addEventListener("scroll", () => editor.setState({ id, top: scrollY }));
}

keepPlace();
for (const table of document.querySelectorAll("table")) enableKeyboard(table);
for (const button of document.querySelectorAll("button")) {
  button.onclick = () => editor.postMessage({ play: Number(button.dataset.section) });
}
