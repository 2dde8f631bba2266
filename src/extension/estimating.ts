// Runs the Effect tab's job. A newer request takes over from the one that is running.
import type * as vscode from 'vscode';
import type { Progress } from '../base/control';
import type { EffectRequest } from '../protocol/jobs';
import type { EffectView } from '../questions/effect-view/effect-view';
import { type Engine, fileOf } from './engine';

export class Estimating {
  private abort?: AbortController;

  constructor(
    private readonly engine: Engine,
    private readonly show: (progress?: Progress) => void,
  ) {}

  async run(document: vscode.TextDocument, request: EffectRequest): Promise<EffectView> {
    this.stop();
    const abort = new AbortController();
    this.abort = abort;
    const onProgress = (progress?: Progress): void => {
      if (this.abort === abort) this.show(progress);
    };
    try {
      const tracking = { title: 'Estimating the effect', quiet: true, abort, onProgress };
      return await this.engine.track('effect', { file: fileOf(document), ...request }, tracking);
    } finally {
      onProgress(undefined);
    }
  }

  stop(): void {
    this.abort?.abort();
  }
}
