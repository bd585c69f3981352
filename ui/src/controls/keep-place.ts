/** The click handler of a button that `act` removes, and that would take the keyboard's place with it. */
export function keepingPlace(act: () => unknown): (click: { currentTarget: HTMLElement }) => void {
  return ({ currentTarget }) => {
    currentTarget.parentElement?.closest<HTMLElement>('[tabindex]')?.focus({ preventScroll: true });
    act();
  };
}
