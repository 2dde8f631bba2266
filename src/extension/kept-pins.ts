import type * as vscode from 'vscode';
import type { KeptPins } from '../protocol/panel';

const STORAGE_KEY = 'pins.1';
const MOST_FILES = 20;

/** The dragged positions that no text holds, for the files that were worked on last. */
export class PinStore {
  constructor(private readonly storage: vscode.Memento) {}

  private get all(): [uri: string, pins: KeptPins][] {
    return this.storage.get(STORAGE_KEY, []);
  }

  of(uri: vscode.Uri): KeptPins {
    return new Map(this.all).get(uri.toString()) ?? {};
  }

  async keep(uri: vscode.Uri, pins: KeptPins): Promise<void> {
    const others = this.all.filter(([file]) => file !== uri.toString());
    await this.storage.update(STORAGE_KEY, [...others, [uri.toString(), pins]].slice(-MOST_FILES));
  }
}
