// A formula as MathML. A name is only ever the text of an element.
import type { VNode } from 'preact';
import { type Formula, type Mention, needsBrackets } from '../../../src/graph/identification/formula';
import type { Equation } from '../../../src/picture/effect/formula';

/** As an operator, a parenthesis would stretch. */
function sign(text: string): VNode {
  return <mtext>{text}</mtext>;
}

function mentionOf({ name, primes }: Mention): VNode {
  if (primes === 0) return <mi>{name}</mi>;
  return (
    <mrow>
      <mi>{name}</mi>
      <mtext>{'′'.repeat(primes)}</mtext>
    </mrow>
  );
}

function listOf(mentions: readonly Mention[]): VNode[] {
  return mentions.flatMap((mention, index) => [...(index > 0 ? [<mo>,</mo>] : []), mentionOf(mention)]);
}

function probabilityOf(of: VNode[], given: VNode[]): VNode {
  const bar = sign('\u2009|\u2009');
  return (
    <mrow>
      <mi>P</mi>
      <mrow>{[sign('('), ...of, ...(given.length > 0 ? [bar, ...given] : []), sign(')')]}</mrow>
      <mspace width="0.17em" />
    </mrow>
  );
}

/** A line may end after any of them. */
function piecesOf(formula: Formula): VNode[] {
  switch (formula.kind) {
    case 'probability':
      return [probabilityOf(listOf(formula.of), listOf(formula.given))];
    case 'sum': {
      const sum = (
        <munder displaystyle>
          <mo>∑</mo>
          <mrow>{listOf(formula.over)}</mrow>
        </munder>
      );
      return [sum, ...piecesOf(formula.body)];
    }
    case 'product':
      return formula.factors.flatMap((factor, at) => {
        const pieces = piecesOf(factor);
        return needsBrackets(formula.factors, at)
          ? [<mo class="bracket">[</mo>, ...pieces, <mo class="bracket">]</mo>]
          : pieces;
      });
    case 'ratio': {
      const [above, below] = [formula.above, formula.below].map(piecesOf);
      const fraction = (
        <mfrac>
          <mrow displaystyle>{above}</mrow>
          <mrow displaystyle>{below}</mrow>
        </mfrac>
      );
      return [fraction];
    }
  }
}

/** The browser breaks no line within a `math`, so each piece has its own. */
export function Mathematics({ equation, text }: { equation: Equation; text: string }): VNode {
  const { exposure, outcome, formula, shorthand } = equation;
  const [x, y] = [exposure, outcome].map((name) => mentionOf({ name, primes: 0 }));
  const setting = <mrow>{[<mi>do</mi>, sign('('), x, sign(')')]}</mrow>;
  const pieces = [<mrow>{[probabilityOf([y], [setting]), <mo>=</mo>]}</mrow>, ...piecesOf(formula)];
  return (
    <>
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: what scrolls must be reachable by keyboard */}
      <div class="mathematics" role="math" aria-label={text} tabIndex={0}>
        {pieces.map((piece) => (
          <math displaystyle>{piece}</math>
        ))}
      </div>
      {shorthand && (
        <p class="hint">
          {shorthand.name} = ({shorthand.set.join(', ')})
        </p>
      )}
    </>
  );
}
