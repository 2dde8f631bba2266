import type { Span } from '../../base/text';
import type { Fix, Problem } from '../../model/problem';

export interface QuickFix extends Fix {
  problem: Problem;
}

/** A slip of the hand tends to be repeated, so the same change is offered for all its places at once. */
function everywhere(problem: Problem, problems: readonly Problem[]): Fix[] {
  if (problem.code !== 'syntax' && problem.code !== 'pasted-character') return [];
  const [fix] = problem.fixes ?? [];
  if (!fix) return [];
  const sameKind = problems.filter(({ code }) => code === problem.code);
  const alike = sameKind.flatMap(({ fixes = [] }) => (fixes[0]?.title === fix.title ? [fixes[0]] : []));
  const edits = alike.flatMap((each) => each.edits);
  return alike.length > 1 ? [{ title: `${fix.title} in ${alike.length} places`, edits }] : [];
}

/** The fixes for the problems that touch a selection. */
export function quickFixes(problems: readonly Problem[], { start, end }: Span): QuickFix[] {
  const here = problems.filter(({ span }) => span.start <= end && start <= span.end);
  const single = here.flatMap((problem) => (problem.fixes ?? []).map((fix) => ({ ...fix, problem })));
  const problem = single[0]?.problem;
  return problem ? [...single, ...everywhere(problem, problems).map((fix) => ({ ...fix, problem }))] : single;
}
