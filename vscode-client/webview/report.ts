// The report's own script: keyboard access to its traces, and keeping the reader's place.

declare function acquireVsCodeApi(): {
  getState(): { id?: string; top: number } | undefined;
  setState(state: { id?: string; top: number }): void;
};

type Cell = HTMLTableCellElement;

function destination(table: HTMLTableElement, from: Cell, key: string): Cell | undefined {
  const { rowIndex: row, cells } = from.parentElement as HTMLTableRowElement;
  const column = from.cellIndex;
  const moves: Record<string, [number, number]> = {
    ArrowLeft: [row, column - 1],
    ArrowRight: [row, column + 1],
    ArrowUp: [row - 1, column],
    ArrowDown: [row + 1, column],
    Home: [row, 0],
    End: [row, cells.length - 1],
    PageUp: [0, column],
    PageDown: [table.rows.length - 1, column],
  };
  const move = moves[key];
  return move && (table.rows[move[0]]?.cells[move[1]] ?? from);
}

/** After the ARIA grid pattern: a trace is one tab stop, and the arrow keys move within it. */
function enableKeyboard(table: HTMLTableElement): void {
  for (const cell of table.querySelectorAll<Cell>("th, td")) cell.tabIndex = -1;
  const first = (selector: string) => table.querySelector<Cell>(selector);
  let stop = (first("td.marked") ?? first("td") ?? first("th")) as Cell;
  stop.tabIndex = 0;

  table.addEventListener("focusin", ({ target }) => {
    stop.tabIndex = -1;
    stop = target as Cell;
    stop.tabIndex = 0;
  });
  table.addEventListener("keydown", (event) => {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const next = destination(table, stop, event.key);
    if (!next) return;
    event.preventDefault();
    next.focus();
  });
}

/** The page is loaded afresh each time the report grows. */
function keepPlace(): void {
  const editor = acquireVsCodeApi();
  const id = document.querySelector("main")?.dataset.id;
  const last = editor.getState();
  scrollTo(0, last && last.id === id ? last.top : 0);
  addEventListener("scroll", () => editor.setState({ id, top: scrollY }));
}

keepPlace();
document.querySelectorAll("table").forEach(enableKeyboard);
