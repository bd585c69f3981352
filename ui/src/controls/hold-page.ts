function around(element: Element): Element[] {
  const parent = element.parentElement;
  if (!parent || element === document.body) return [];
  return [...Array.from(parent.children).filter((other) => other !== element), ...around(parent)];
}

/** What is around `element` and can take the focus, nearest first. */
function homesOf(element: Element | null): Element[] {
  const home = element?.parentElement?.closest('[tabindex]');
  return home ? [home, ...homesOf(home)] : [];
}

/**
 * Makes all of the page inert but `layer` and what is marked `data-always-usable`. Returns a
 * function that undoes this and gives the focus back.
 */
export function holdPage(layer: HTMLElement): () => void {
  const focused = document.activeElement;
  const homes = homesOf(focused);
  const held = around(layer).filter((other) => !other.matches('[inert], [data-always-usable]'));
  held.forEach((other) => other.setAttribute('inert', ''));
  return () => {
    held.forEach((other) => other.removeAttribute('inert'));
    // What was done meanwhile may have removed the button that began it.
    const place = [focused, ...homes].find((element) => element?.isConnected);
    if (place instanceof HTMLElement) place.focus({ preventScroll: true });
  };
}
