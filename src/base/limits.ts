/** Input past these sizes is refused before any work is done on it. docs/limits.md lists them. */
export const LIMITS = {
  modelBytes: 64 * 2 ** 20,
  dataBytes: 2 * 2 ** 30,
  matrixBytes: 256 * 2 ** 20,
  workbookBytes: 64 * 2 ** 20,
  columns: 50_000,
  cells: 1_000_000_000,
  levels: 100,
  edges: 2_000_000,
  lags: 100,
  listed: 1_000_000,
  listedEdges: 20_000_000,
  tableCells: 100_000,
  constrainedSteps: 20_000_000,
} as const;
