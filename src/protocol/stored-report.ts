// Reports come back from shard files and from the editor's storage, where an earlier release may have put them.
import type { MethodReport, SearchReport } from '../search/report';

/** Version 0.1.0 wrote neither of these keys. */
export type StoredReport = Omit<SearchReport, 'method' | 'notices'> & Partial<SearchReport>;

function methodOfFirstRelease({ settings, test }: StoredReport): MethodReport {
  const usesAlpha = test !== 'bayes' && test !== 'oracle';
  if (settings.algorithm === 'pc') return { title: 'PC', by: 'test', gives: 'cpdag', usesAlpha, stated: ['colliders'] };
  const title = settings.algorithm === 'ges' ? 'GES' : 'The search for one instance';
  return { title, by: 'score', gives: 'cpdag', usesAlpha: false, stated: [] };
}

export function upgraded<Stored extends StoredReport>(report: Stored): Stored & SearchReport {
  const { warnings = [] } = report;
  return {
    ...report,
    warnings,
    // A method that does not say what it gives is older than the first that gives a PAG.
    method: { ...(report.method ?? methodOfFirstRelease(report)), gives: report.method?.gives ?? 'cpdag' },
    notices: report.notices ?? warnings.map((message) => ({ code: 'assumed', message })),
  };
}
