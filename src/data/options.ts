export const SEPARATORS = { tab: '\t', semicolon: ';', pipe: '|', comma: ',', space: ' ' } as const;

/** The options of a `data` line. */
export interface DataOptions {
  kind?: 'table' | 'covariance' | 'correlation';
  rows?: number;
  sheet?: string;
  separator?: keyof typeof SEPARATORS;
  decimal?: 'point' | 'comma';
  encoding?: string;
  header?: boolean;
  transpose?: boolean;
  missing?: readonly (string | number)[];
  discrete?: readonly string[];
  ordinal?: readonly string[];
  scales?: readonly (string | number)[];
  continuous?: readonly string[];
  ignore?: readonly string[];
  columns?: readonly string[];
  count?: string;
  unit?: string;
  time?: string;
}

/** The options that each name a column which describes the rows. */
export const ROW_KEYS = ['count', 'unit', 'time'] as const;
