// Solves XᵀWX β = b, and says which columns are to blame when that cannot be done.
import { Fault } from '../base/fault';
import { joined } from '../base/wording';
import { Cholesky, SINGULAR } from '../numeric/matrix';
import type { ModelMatrix } from './model-matrix';
import { largestIn } from './rows';
import { factorsOf, namesIn, spellTerm, type Term } from './terms';

/** A column with a smaller part than this in a dependence, against the largest, is there by rounding. */
const LEAST_PART = 1e-4;
const MOST_NAMED = 8;

/** A column that those before it determine. */
export interface Dependence {
  term: Term;
  /** The terms that determine it, without the intercept. */
  others: Term[];
}

export class NormalEquations {
  private constructor(
    private readonly factor: Cholesky,
    private readonly scales: Float64Array,
    /** The least share of a column that those before it leave. Rounding errors grow by its inverse. */
    readonly leastShare: number,
  ) {}

  /** From the lower triangle of the products. */
  static async of(
    { columns, owners, control }: ModelMatrix,
    products: Float64Array,
    singular = SINGULAR,
  ): Promise<NormalEquations | Dependence> {
    const factor = new Cholesky(singular);
    const scales = Float64Array.from(owners, (_, column) => products[column * columns + column] ** -0.5);
    const cosines = new Float64Array(columns);
    let leastShare = 1;
    for (const [column, term] of owners.entries()) {
      if (!Number.isFinite(scales[column])) return { term, others: [] };
      for (let other = 0; other < column; other++)
        cosines[other] = products[column * columns + other] * scales[column] * scales[other];
      leastShare = Math.min(leastShare, factor.add(cosines));
      if (!(leastShare > singular)) {
        const parts = factor.solve(cosines);
        const least = LEAST_PART * largestIn(parts);
        const others = new Set(owners.filter((_, other) => other > 0 && Math.abs(parts[other]) > least));
        return { term, others: [...others].filter((other) => other !== term) };
      }
      await control.pause();
    }
    return new NormalEquations(factor, scales, leastShare);
  }

  solve(sums: Float64Array): Float64Array {
    const { factor, scales } = this;
    const solution = factor.solve(sums.map((sum, column) => sum * scales[column]));
    return solution.map((value, column) => value * scales[column]);
  }
}

export function spellTerms(terms: readonly Term[]): string {
  const more = terms.length > MOST_NAMED ? [`${terms.length - MOST_NAMED} more`] : [];
  return joined([...terms.slice(0, MOST_NAMED).map(spellTerm), ...more]);
}

function describe({ term, others }: Dependence): string {
  const name = spellTerm(term);
  const isProduct = factorsOf(term).length > 1;
  if (isProduct && term.indicated.length > 0) {
    const cause =
      term.measured.length > 0 ? 'a level has too few different values' : 'some levels never occur together';
    const functionOf = others.length > 0 ? `, or it is a linear function of ${spellTerms(others)}` : '';
    return `the term ${name} cannot be estimated, as ${cause}${functionOf}. Merge levels, or leave out the term.`;
  }
  if (others.length === 0) return `${name} is constant in the rows that are used. Leave it out.`;
  const subject = term.width > 1 ? `a level of ${name}` : name;
  return `${subject} is a linear function of ${spellTerms(others)}, so they are collinear. Leave one of them out, with \`adjust\` or \`terms\`.`;
}

/** The equations for the rows' own masses, whose products are given. */
export async function soundEquations(matrix: ModelMatrix, products: Float64Array): Promise<NormalEquations> {
  const found = await NormalEquations.of(matrix, products);
  if (found instanceof NormalEquations) return found;
  const involved = [found.term, ...found.others];
  const even = new Float64Array(matrix.rows).fill(1);
  const isWeighted = matrix.masses.some((mass) => mass !== 1);
  const unweighted = isWeighted ? await NormalEquations.of(matrix, await matrix.productsWith(even)) : found;
  const cause =
    unweighted instanceof NormalEquations
      ? `so few rows have nearly all the weight that it is as if there were too few for ${spellTerms(involved)}. Check the weights and counts.`
      : describe(unweighted);
  throw new Fault('collinear-columns', `The model cannot be fitted: ${cause}`, namesIn(involved));
}
