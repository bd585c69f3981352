/** For a button that is about to go, and would take the keyboard's place on the page with it. */
export function keepPlace(button: HTMLElement): void {
  button.parentElement?.closest<HTMLElement>('[tabindex]')?.focus({ preventScroll: true });
}
