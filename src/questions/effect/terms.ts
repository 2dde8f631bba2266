// The further columns of the models: products of whole powers, as in "age^2" and "drug*age".
import { isOneOf } from '../../base/collections';
import { Fault } from '../../base/fault';
import { byName, spell, spellSet } from '../../base/names';
import { closest, didYouMean } from '../../base/wording';
import type { Product } from '../../effects/study';
import { LINEAR } from './options';
import type { Setting } from './setting';

const MOST_POWER = 10;
/** A name, which may be in backquotes or quotes, its power, and the sign that follows. */
const FACTOR = /\s*(?:`([^`]+)`|"([^"]+)"|([^*^]+?))\s*(?:\^\s*(\d+)\s*)?(\*(?!\s*$)|$)/y;

export function spellProduct(product: Product): string {
  return product.map(({ name, power }) => spell(name) + (power > 1 ? `^${power}` : '')).join('*');
}

function malformed(typed: string): Fault {
  return new Fault(
    'bad-question',
    `The term ${JSON.stringify(typed)} is no product of whole powers from 1 to ${MOST_POWER}. Write it as in "age^2" or "drug*age"; for anything else, such as a logarithm, add a column to the data.`,
  );
}

export function productOf(typed: string): Product {
  const powers = new Map<string, number>();
  const factor = new RegExp(FACTOR);
  do {
    const [, backquoted, quoted, plain, power = '1'] = factor.exec(typed) ?? [];
    const name = backquoted ?? quoted ?? plain;
    if (name === undefined || Number(power) < 1 || Number(power) > MOST_POWER) throw malformed(typed);
    powers.set(name, (powers.get(name) ?? 0) + Number(power));
  } while (factor.lastIndex < typed.length);
  return [...powers].map(([name, power]) => ({ name, power }));
}

function outsider(typed: string, name: string, exposure: string, set: readonly string[], isNode: boolean): Fault {
  if (!isNode && /[():+/]/.test(name)) return malformed(typed);
  const meant = isNode ? undefined : closest(name, [exposure, ...set]);
  const remedy = didYouMean(meant && spell(meant)) || ' Take the term out, or name a set that holds it with adjust.';
  return new Fault(
    'bad-question',
    `The term ${JSON.stringify(typed)} uses ${spell(name)}, which is neither the exposure nor in the set ${spellSet(set)}.${remedy}`,
    [name],
  );
}

/** The terms, each of which must be made of the exposure and of what every set holds. One that a model has anyway is left out. */
export function termsOf({ options, exposure, subject }: Setting, sets: readonly string[][]): Product[] {
  const { terms = [], method } = options;
  const set = sets[0].filter((name) => sets.every((other) => other.includes(name)));
  const products = new Map<string, Product>();
  for (const typed of terms.map(String)) {
    const product = productOf(typed);
    const outside = product.find(({ name }) => name !== exposure && !set.includes(name));
    if (outside) throw outsider(typed, outside.name, exposure, set, subject.graph.has(outside.name));
    if (product.length === 1 && product[0].power === 1) continue;
    if (isOneOf(LINEAR, method) && product.some(({ name }) => name === exposure)) {
      const other = method === 'iv' ? ', which needs a set that adjusts' : '';
      throw new Fault(
        'bad-question',
        `With the term ${JSON.stringify(typed)} no one coefficient is the effect of ${spell(exposure)}. Take it out, or use method = standardize${other}.`,
      );
    }
    products.set(spellProduct(product.toSorted((a, b) => byName(a.name, b.name))), product);
  }
  return [...products.values()];
}
