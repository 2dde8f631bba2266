// Puts a column's words in order.
import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import { Button, IconButton } from '../../controls';

interface Props {
  name: string;
  words: readonly string[];
  onWrite(words: readonly string[]): void;
  /** Absent while an order has to be given. */
  onClose?(): void;
}

export function WordOrder({ name, words, onWrite, onClose }: Props): VNode {
  const [order, setOrder] = useState(words);
  const [news, setNews] = useState('');
  const pressed = useRef<Element | null>(null);
  // An element that is moved in the page loses the focus.
  useLayoutEffect(() => {
    if (pressed.current instanceof HTMLElement) pressed.current.focus();
  }, [order]);
  const move = (from: number, to: number): void => {
    pressed.current = document.activeElement;
    setOrder(order.toSpliced(from, 1).toSpliced(to, 0, order[from]));
    setNews(`${order[from]} is now ${to + 1} of ${order.length}.`);
  };
  return (
    <fieldset class="word-order" onKeyDown={({ key }) => key === 'Escape' && onClose?.()}>
      <legend>
        The words <span class="unseen">of {name} </span>from lowest to highest
      </legend>
      <ol>
        {order.map((word, place) => (
          <li key={word}>
            <IconButton
              icon="arrow-up"
              label={`Move ${word} up`}
              disabled={place === 0}
              onClick={() => move(place, place - 1)}
            />
            <IconButton
              icon="arrow-down"
              label={`Move ${word} down`}
              disabled={place === order.length - 1}
              onClick={() => move(place, place + 1)}
            />
            <span>{word}</span>
          </li>
        ))}
      </ol>
      <span class="unseen" role="status">
        {news}
      </span>
      <div class="row">
        <Button label="Write the order" onClick={() => onWrite(order)} primary />
        {onClose && <Button label="Cancel" onClick={onClose} />}
      </div>
    </fieldset>
  );
}
