// Checks how far to trust a run: unasked if that is cheap, and else on request.
import * as vscode from 'vscode';
import type { Checking, Run } from '../protocol/panel';
import type { TrustReport } from '../search/trust/trust-report';
import { type Engine, fileOf } from './engine';

/** A check runs the search some thirty times more. */
const CHEAP_SECONDS = 1;
const CHEAP_VARIABLES = 150;
/** The second opinion may cost far more than the search did, and other jobs wait behind the check. */
const MOST_UNASKED_MS = 20_000;
/** The slider may move on. */
const PAUSE_MS = 500;

function isCheap({ report: { seconds, rows, graph, ending } }: Run): boolean {
  const isSmall = seconds.skeleton + seconds.orient < CHEAP_SECONDS && graph.nodes.length <= CHEAP_VARIABLES;
  return isSmall && rows > 0 && ending !== 'timeout';
}

export class TrustChecks {
  current?: Checking;
  private abort?: AbortController;
  private timer?: NodeJS.Timeout;
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onChange = this.changes.event;

  constructor(
    private readonly engine: Engine,
    private readonly keep: (run: Run, trust: TrustReport) => void,
  ) {}

  /** If it fails or takes too long, the panel's button is left, and says why when it is pressed. */
  offer(document: vscode.TextDocument, run: Run): void {
    if (!isCheap(run)) return;
    this.timer = setTimeout(() => {
      this.check(document, run).catch(() => {});
      this.timer = setTimeout(() => this.stop(), MOST_UNASKED_MS);
    }, PAUSE_MS);
  }

  async check(document: vscode.TextDocument, run: Run): Promise<void> {
    this.stop();
    const abort = new AbortController();
    this.abort = abort;
    const show = (current: Checking | undefined): void => {
      if (this.abort !== abort) return;
      this.current = current;
      this.changes.fire();
    };
    const onProgress = (progress: Checking['progress']): void => show({ run: run.id, progress });
    onProgress({ message: 'Starting' });
    try {
      const tracking = { title: 'Checking the result', quiet: true, abort, onProgress };
      this.keep(run, await this.engine.track('trust', { file: fileOf(document), result: run.id }, tracking));
    } finally {
      show(undefined);
    }
  }

  stop(): void {
    clearTimeout(this.timer);
    this.abort?.abort();
  }
}
