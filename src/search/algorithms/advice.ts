// Which algorithm to choose, for a person who is asked.

/** One plain line for each, the recommended one first. An algorithm that has none is offered with its help. */
export const ADVICE: ReadonlyMap<string, string> = new Map([
  ['boss', 'Usually the most accurate. Choose it unless you have a reason not to.'],
  ['pc', 'Names the test that removed each edge, but often gets arrows wrong.'],
  ['ges', 'The classic greedy search by a score. It errs more on dense graphs.'],
  ['instance', 'The graph for one row of a discrete table, such as one patient.'],
]);

export const [RECOMMENDED] = ADVICE.keys();
