import { depthChange, holdsExpression } from '../split';
import { SIGNATURES } from '../statements/expression';
import { openBrackets, placeAt } from './completion';
import type { Document } from './document';

export interface SignatureHelp {
  usage: string;
  help: string;
  parameters: string[];
  active: number;
}

/** The innermost call that is open at the cursor. */
export function signatureAt({ parsed }: Document, offset: number): SignatureHelp | undefined {
  const { statement, before } = placeAt(parsed, offset);
  if (!statement || !holdsExpression(statement)) return undefined;
  for (const open of openBrackets(before).reverse()) {
    const signature =
      before[open - 1]?.kind === 'name' && !before[open].spaced
        ? SIGNATURES.get(before[open - 1].value.toLowerCase())
        : undefined;
    if (!signature) continue;
    const {
      usage,
      help,
      arity: [, most, step],
    } = signature;
    const parameters = usage
      .split(/[(,)]\s*/)
      .slice(1)
      .filter((name) => name !== '' && name !== '…');
    let [depth, commas] = [0, 0];
    for (const token of before.slice(open + 1)) {
      depth += depthChange(token);
      if (depth === 0 && token.kind === 'symbol' && token.value === ',') commas++;
    }
    return {
      usage,
      help,
      parameters,
      active: step ? commas % step : most === Infinity ? Math.min(commas, parameters.length - 1) : commas,
    };
  }
  return undefined;
}
