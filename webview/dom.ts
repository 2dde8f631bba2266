export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number | boolean | undefined | ((event: never) => void)>;

/** Builds an element. Strings become text and never markup; a function is a listener for the event that its key names. */
export function h<Element extends HTMLElement = HTMLElement>(
  tag: string,
  attributes: Attributes = {},
  ...children: Child[]
): Element {
  const element = document.createElement(tag) as Element;
  for (const [key, value] of Object.entries(attributes)) {
    if (typeof value === 'function') element.addEventListener(key, value as EventListener);
    else if (value !== undefined && value !== false) element.setAttribute(key, value === true ? '' : String(value));
  }
  element.append(...present(children));
  return element;
}

function present(children: readonly Child[]): (Node | string)[] {
  return children.filter((child) => child !== false && child !== undefined);
}

/** Replaces an element's content. The focus goes back to the control with the same `data-key`. */
export function refill(element: HTMLElement, children: readonly Child[]): void {
  const focused = element.contains(document.activeElement)
    ? (document.activeElement as HTMLElement).dataset.key
    : undefined;
  const wanted = present(children);
  if (
    wanted.length === element.childNodes.length &&
    wanted.every((child, index) => child === element.childNodes[index])
  )
    return;
  element.replaceChildren(...wanted);
  if (focused !== undefined)
    [...element.querySelectorAll<HTMLElement>('[data-key]')]
      .find(({ dataset }) => dataset.key === focused)
      ?.focus({ preventScroll: true });
}

export interface Row {
  cells: string[];
  choose(): void;
}

/** A table whose rows are chosen by click or by keyboard. */
export function table(caption: string, head: readonly string[], rows: readonly Row[]): HTMLElement {
  const body = rows.map(({ cells: [first, ...rest], choose }, index) => {
    const row: HTMLElement = h(
      'tr',
      {},
      h('td', {}, h('button', { class: 'link', 'data-key': `${caption} ${index}` }, first)),
      ...rest.map((cell) => h('td', {}, cell)),
    );
    row.addEventListener('click', () => {
      for (const other of row.parentElement?.children ?? []) other.classList.toggle('chosen', other === row);
      choose();
    });
    return row;
  });
  return h(
    'table',
    { 'aria-label': caption },
    h('thead', {}, h('tr', {}, ...head.map((title) => h('th', { scope: 'col' }, title)))),
    h('tbody', {}, ...body),
  );
}

/** Keeps open or closed as the user left it. */
const openSections = new Set<string>();

export function section(key: string, title: string, content: () => Child[]): HTMLElement {
  const isOpen = openSections.has(key);
  const body = h('div', {}, ...(isOpen ? content() : []));
  const details = h<HTMLDetailsElement>('details', { open: isOpen }, h('summary', { 'data-key': key }, title), body);
  details.addEventListener('toggle', () => {
    if (details.open === openSections.has(key)) return;
    openSections[details.open ? 'add' : 'delete'](key);
    refill(body, details.open ? content() : []);
  });
  return details;
}
