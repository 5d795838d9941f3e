// Keyboard access to a trace.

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
export function enableKeyboard(table: HTMLTableElement, start?: Cell | null): void {
  for (const cell of table.querySelectorAll<Cell>("th, td")) cell.tabIndex = -1;
  const first = (selector: string) => table.querySelector<Cell>(selector);
  let stop = (start ?? first("td.marked") ?? first("td") ?? first("th")) as Cell;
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
