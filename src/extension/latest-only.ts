/** Sends one value at a time. Of those that come while one is on its way, only the last is sent. */
export function latestOnly<Value>(send: (value: Value) => PromiseLike<unknown> | undefined): (value: Value) => void {
  let waiting: [Value] | undefined;
  let isSending = false;
  const drain = async (): Promise<void> => {
    isSending = true;
    while (waiting) {
      const [value] = waiting;
      waiting = undefined;
      await Promise.resolve(send(value)).catch(() => {});
    }
    isSending = false;
  };
  return (value) => {
    waiting = [value];
    if (!isSending) void drain();
  };
}
