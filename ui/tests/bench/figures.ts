import { expect } from '@playwright/test';

export const sum = (values: number[]) => values.reduce((total, value) => total + value, 0);

export function percentile(values: number[], share: number): number {
  return [...values].sort((a, b) => a - b)[Math.floor(values.length * share)] ?? NaN;
}

export const median = (values: number[]) => percentile(values, 0.5);

export function note(words: string): void {
  console.log(`  ${words}`);
}

/** Prints a figure beside its target. A miss fails the benchmark once it has run to its end. */
export function atMost(name: string, figure: number, target: number): void {
  note(`${name}: ${figure.toFixed(2)} (target: at most ${target})`);
  expect.soft(figure, name).toBeLessThanOrEqual(target);
}
