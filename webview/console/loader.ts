// Monaco is large, so it is loaded when the console is first opened.
import { assetUrl, nonce, workerUrl } from '../host';
import type { ConsoleInput, InputHooks } from './input';

function load(element: HTMLElement): Promise<unknown> {
  return new Promise((resolve, reject) => {
    element.addEventListener('load', resolve);
    element.addEventListener('error', () => reject(new Error('The console could not be loaded.')));
    document.head.append(element);
  });
}

/** Monaco adds style elements, which the page's policy lets in only with the nonce. */
function signStyles(): void {
  const create = Document.prototype.createElement;
  // It passes every call on, so it has all of the original's overloads.
  Document.prototype.createElement = function (this: Document, tag: string, options?: ElementCreationOptions) {
    const element = create.call(this, tag, options);
    if (tag === 'style') element.nonce = nonce;
    return element;
  } as typeof create;
}

export async function loadInput(container: HTMLElement, hooks: Omit<InputHooks, 'worker'>): Promise<ConsoleInput> {
  signStyles();
  const [worker] = await Promise.all([
    workerUrl('console-worker.js'),
    load(Object.assign(document.createElement('link'), { rel: 'stylesheet', href: assetUrl('console.css') })),
    load(Object.assign(document.createElement('script'), { src: assetUrl('console.js'), nonce })),
  ]);
  return window.createConsoleInput(container, { ...hooks, worker });
}
