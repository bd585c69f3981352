const ITS_KEYS = ['Enter', 'Escape', 'ArrowUp', 'ArrowDown'];
/** Safari ends the composition before the key that ended it, which only this code then tells apart. */
const IN_COMPOSITION = 229;

/** Keeps from every field the keys that pick and confirm Chinese or Japanese input. */
export function leaveKeysToInputMethod(): void {
  const guard = (event: KeyboardEvent) => {
    // eslint-disable-next-line @typescript-eslint/no-deprecated -- Nothing has replaced it.
    const isComposing = event.isComposing || event.keyCode === IN_COMPOSITION;
    if (isComposing && ITS_KEYS.includes(event.key)) event.stopPropagation();
  };
  addEventListener('keydown', guard, { capture: true });
}
