import * as vscode from 'vscode';
import { checkValue, type OptionSpecs, type OptionValue, type OptionValues } from '../../base/options';
import type { Parts } from '../parts';

/** Nothing if the user cancels. */
async function askOptions(specs: OptionSpecs): Promise<OptionValues | undefined> {
  const given: Record<string, OptionValue> = {};
  for (const [key, spec] of Object.entries(specs)) {
    const complaintAbout = (typed: string): string | undefined => {
      const checked = checkValue(key, spec, typed);
      return 'complaint' in checked ? checked.complaint : undefined;
    };
    const typed = await vscode.window.showInputBox({ title: key, prompt: spec.help, validateInput: complaintAbout });
    const checked = checkValue(key, spec, typed ?? '');
    if (typed === undefined || 'complaint' in checked) return undefined;
    given[key] = checked.value;
  }
  return given;
}

/** The algorithm, unless `named` is one already, with the options that it cannot run without. */
export async function chooseAlgorithm(
  { engine }: Parts,
  named?: unknown,
): Promise<(OptionValues & { algorithm: string }) | undefined> {
  const algorithms = await engine.track('algorithms', {}, { title: 'Listing the algorithms', quiet: true });
  const items = algorithms
    .toSorted((a, b) => Number(b.isRecommended) - Number(a.isRecommended))
    .map(({ name, advice, isRecommended, asks }) => ({
      label: name,
      description: isRecommended ? 'recommended' : undefined,
      detail: advice,
      asks,
    }));
  const chosen =
    items.find(({ label }) => label === named) ??
    (await vscode.window.showQuickPick(items, { title: 'Which algorithm?' }));
  const options = chosen && (await askOptions(chosen.asks));
  return options && { ...options, algorithm: chosen.label };
}
