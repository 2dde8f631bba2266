import { expect, it, vi } from 'vitest';
import { PlainLines } from '../../src/data/read/plain-lines';
import { splitRecords } from '../../src/data/read/records';
import { Random } from '../../src/numeric/random';

it('splits plain lines at once just as it does cell by cell', () => {
  const random = new Random(1);
  const pieces = ['1.5', 'ab', '-2', ',', ',', ';', '\t', '\n', '\n', '\r\n', '\r', ' ', '"', '#', 'é'];
  const texts = Array.from({ length: 400 }, () =>
    Buffer.from(Array.from({ length: random.below(30) }, () => pieces[random.below(pieces.length)]).join('')),
  );
  const split = () => texts.flatMap((text) => [...',\t '].map((mark) => [...splitRecords(text, mark.charCodeAt(0))]));
  const atOnce = split();
  const never = vi.spyOn(PlainLines.prototype, 'cellsFrom').mockReturnValue(undefined);
  const cellByCell = split();
  never.mockRestore();
  expect(atOnce).toEqual(cellByCell);
});
