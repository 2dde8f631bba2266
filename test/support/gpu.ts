// Dawn, with its messages watched or changed.
import { dawnOffers } from '../../src/compute/machine';
import { DIST } from './engine';

export const [dawn] = dawnOffers(DIST);

/** Each request passes through `meddle` first. */
export function meddled(name, meddle, offer = dawn) {
  return {
    name,
    connect() {
      const channel = offer.connect();
      return { close: () => channel.close(), request: (request) => meddle(request, channel) };
    },
  };
}

/** A host with two adapters: each is the first of a Dawn of its own. */
export const twoAdapters = {
  name: 'Dawn',
  connect() {
    const channels = [dawn.connect(), dawn.connect()];
    return {
      close: () => channels.map((channel) => channel.close()),
      async request(request) {
        if (request.type !== 'adapters') return channels[request.device].request({ ...request, device: 0 });
        const { adapters } = await channels[0].request(request);
        return { adapters: [adapters[0], adapters[0]] };
      },
    };
  },
};
