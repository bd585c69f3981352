// Sounds alarms in a browser, as the desktop shell does for the window.

import { createSubscriber } from 'svelte/reactivity';
import SOUNDS from '../../../assets/sounds.json';
import type { Sound } from './protocol';

function record(context: AudioContext, sound: Sound, withPause: boolean): AudioBuffer {
  const { tones, pause } = SOUNDS[sound];
  const { sampleRate } = context;
  const samples = [...tones, [0, withPause ? pause : 0]].flatMap(([hertz = 0, seconds = 0]) =>
    Array.from({ length: seconds * sampleRate }, (_, index) => {
      const time = index / sampleRate;
      const fade = Math.min(Math.min(time, seconds - time) / SOUNDS.fade, 1);
      return Math.sin(2 * Math.PI * hertz * time) * SOUNDS.loudness * fade;
    }),
  );
  const buffer = context.createBuffer(1, samples.length, sampleRate);
  buffer.getChannelData(0).set(samples);
  return buffer;
}

export class Siren {
  readonly #context = new AudioContext();
  #ringing: { sound: Sound; source: AudioBufferSourceNode } | null = null;
  readonly #followState = createSubscriber((update) => {
    this.#context.addEventListener('statechange', update);
    return () => this.#context.removeEventListener('statechange', update);
  });

  constructor() {
    const resume = () => void (this.#context.state === 'running' || this.#context.resume());
    // Not on pointerdown: the warning would go, and move what is being clicked from under the pointer.
    for (const type of ['click', 'keydown']) addEventListener(type, resume, { capture: true });
  }

  /** A browser keeps a page silent until the user has clicked or typed in it. */
  get isMuted(): boolean {
    this.#followState();
    return this.#context.state !== 'running';
  }

  /** The audio thread repeats it, since a tab in the background slows its timers. */
  ring(sound: Sound | null): void {
    if (sound === (this.#ringing?.sound ?? null)) return;
    this.#ringing?.source.stop();
    this.#ringing = sound && { sound, source: this.#start(sound, true) };
  }

  playOnce(sound: Sound): Promise<void> {
    return new Promise((ended) => (this.#start(sound, false).onended = () => ended()));
  }

  #start(sound: Sound, loop: boolean): AudioBufferSourceNode {
    const buffer = record(this.#context, sound, loop);
    const source = new AudioBufferSourceNode(this.#context, { buffer, loop });
    source.connect(this.#context.destination);
    source.start();
    return source;
  }
}
