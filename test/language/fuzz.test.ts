import { readdirSync, readFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { describe, expect, it } from 'vitest';
import { range } from '../../src/base/collections';
import { applyEdits } from '../../src/base/text';
import { check } from '../../src/language/check';
import { complete } from '../../src/language/features/completion';
import { format } from '../../src/language/features/format';
import { hover } from '../../src/language/features/hover';
import { definition } from '../../src/language/features/navigation';
import { signatureAt } from '../../src/language/features/signature';
import { parse } from '../../src/language/parse';
import { Random } from '../../src/numeric/random';
import { QUESTIONS } from '../../src/questions/questions';
import { Analysis } from '../../src/server/analysis';
import { viewOf } from '../../src/server/view';
import { causal, session } from '../support/engine';
import { mangled } from '../support/mangle';

const EXAMPLES = readdirSync('examples').filter((name) => name.endsWith('.causal'));

/** What a model means, without its places in the text. */
function meaning({ model }) {
  const plain = (key, value) =>
    ['span', 'pathSpan', 'text', 'mentions'].includes(key)
      ? undefined
      : value instanceof Map || value instanceof Set
        ? [...value]
        : value;
  return JSON.stringify(model, plain);
}

describe.each(EXAMPLES)('%s', (name) => {
  const original = readFileSync(join('examples', name), 'utf8');

  it('is clean and formatted', async () => {
    expect(await causal('check', resolve('examples', name))).toMatchObject({ status: 0, stdout: '' });
    expect(format(parse(original, QUESTIONS))).toBe(original);
  });

  it('can be mangled without an exception, and formatting never changes the model', async () => {
    const random = Random.named(1, name);
    for (const _ of range(300)) {
      const text = mangled(random, original);
      const parsed = parse(text, QUESTIONS);
      const [document, offset] = [{ parsed }, random.below(text.length + 1)];
      for (const { fixes = [] } of check({ ...parsed, parsed }))
        for (const { edits } of fixes) parse(applyEdits(text, edits), QUESTIONS);
      for (const feature of [hover, signatureAt, definition]) feature(document, offset);
      await complete(document, offset, async () => []);
      const formatted = parse(format(parsed), QUESTIONS);
      expect(meaning(formatted), text).toBe(meaning(parsed));
      expect(format(formatted), text).toBe(formatted.text);
      const analysis = new Analysis({ ...parsed, parsed, path: 'x.causal' }, session.sources);
      await Promise.all([analysis.answers(), viewOf(analysis, { names: [] }, [])]);
    }
  });
});
