/** For what replaces the control that had the focus. It takes the focus from nothing else. */
export function claimFocus(element: HTMLElement): void {
  if (document.activeElement === document.body) element.focus({ preventScroll: true });
}
