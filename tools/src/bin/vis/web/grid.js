// Cells and edges as numbers. A cell is row * SIDE + column. Edge 2 * cell lies to the right of
// that cell, and edge 2 * cell + 1 below it. A set of walls holds 1 for each edge with a wall.

export const SIDE = 30;
export const CELLS = SIDE * SIDE;
export const EDGES = 2 * CELLS;
export const DIRECTIONS = ["U", "D", "L", "R"];
/** What a step in each direction adds to a cell's number. */
export const STRIDES = [-SIDE, SIDE, -1, 1];
export const BORDER = -1;

export const rowOf = (/** @type {number} */ cell) => Math.floor(cell / SIDE);
export const columnOf = (/** @type {number} */ cell) => cell % SIDE;
export const cellName = (/** @type {number} */ cell) => `(${rowOf(cell)}, ${columnOf(cell)})`;

/** @type {(cell: number, direction: number) => number} */
export function edgeOf(cell, direction) {
  if (direction === 0) return cell < SIDE ? BORDER : 2 * (cell - SIDE) + 1;
  if (direction === 1) return cell >= CELLS - SIDE ? BORDER : 2 * cell + 1;
  if (direction === 2) return columnOf(cell) === 0 ? BORDER : 2 * (cell - 1);
  return columnOf(cell) === SIDE - 1 ? BORDER : 2 * cell;
}

/** @type {(edge: number) => number[]} */
export const cellsBeside = (edge) => [edge >> 1, (edge >> 1) + (edge % 2 ? SIDE : 1)];

/** @type {(walls: Uint8Array, cell: number, direction: number) => boolean} */
export const isOpen = (walls, cell, direction) => walls[edgeOf(cell, direction)] === 0;

/** @type {(one: number, other: number) => number} */
export const distance = (one, other) => Math.abs(rowOf(one) - rowOf(other)) + Math.abs(columnOf(one) - columnOf(other));

/** @type {(walls: Uint8Array, source: number, isAllowed?: (cell: number) => boolean) => Set<number>} */
export function flood(walls, source, isAllowed = () => true) {
  const reached = new Set([source]);
  for (const cell of reached) {
    STRIDES.forEach((stride, direction) => {
      if (isOpen(walls, cell, direction) && isAllowed(cell + stride)) reached.add(cell + stride);
    });
  }
  return reached;
}
