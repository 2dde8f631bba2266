import type { VNode } from 'preact';
import { useState } from 'preact/hooks';

export interface Row {
  cells: readonly string[];
  choose?(): void;
}

/** Rows that can be chosen are so by click or by keyboard. */
export function Table({ caption, head, rows }: { caption: string; head: string[]; rows: readonly Row[] }): VNode {
  const [chosen, setChosen] = useState<string>();
  const rowOf = ({ cells: [first, ...rest], choose }: Row, index: number): VNode => {
    const key = JSON.stringify([index, first, rest]);
    const take = (): void => {
      setChosen(key);
      choose?.();
    };
    const button = (
      <button type="button" data-key={`${caption} ${index}`}>
        {first}
      </button>
    );
    return (
      <tr key={key} class={key === chosen ? 'chosen' : undefined} onClick={choose && take}>
        <td>{choose ? button : first}</td>
        {rest.map((cell, column) => (
          <td key={head[column + 1]}>{cell}</td>
        ))}
      </tr>
    );
  };
  return (
    <table aria-label={caption}>
      <thead>
        <tr>
          {head.map((title) => (
            <th key={title} scope="col">
              {title}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{rows.map(rowOf)}</tbody>
    </table>
  );
}
