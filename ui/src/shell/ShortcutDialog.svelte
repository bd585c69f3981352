<script lang="ts">
  import Dialog from '../controls/Dialog.svelte';
  import { getDesk } from '../state/desk.svelte';
  import { t } from '../words/catalogue.svelte';
  import { ACKNOWLEDGE_KEY, allShortcuts, EXTEND_KEY, MODIFIER, NEAREST_KEY } from './shortcuts';

  const desk = getDesk();

  /** The shortcuts that only change the screen, or all the others. */
  const listed = (screens: boolean) =>
    allShortcuts(desk)
      .filter(({ key }) => /[\d,]/.test(key) === screens)
      .map(({ does, key }) => ({ does, keys: [MODIFIER, key.toUpperCase()] }));

  const sections: Record<string, { does: string; keys: string[] }[]> = $derived({
    [t('shell-anywhere')]: [
      { does: t('shell-acknowledge-top-alarm'), keys: [ACKNOWLEDGE_KEY] },
      { does: t('units-write-to-nearest-free'), keys: [NEAREST_KEY, t('shell-enter')] },
      { does: t('shell-ask-for-more-time'), keys: [EXTEND_KEY] },
      ...listed(false),
      { does: t('shell-this-list'), keys: ['?'] },
    ],
    [t('shell-while-writing')]: [
      { does: t('common-send'), keys: [t('shell-enter')] },
      { does: t('composer-send-needing-reply'), keys: [MODIFIER, t('shell-enter')] },
      { does: t('shell-new-line'), keys: [t('shell-shift'), t('shell-enter')] },
      { does: t('common-stop-replying'), keys: [t('shell-esc')] },
    ],
    [t('shell-screens')]: listed(true),
    [t('shell-in-list')]: [
      { does: t('shell-move'), keys: ['↑', '↓'] },
      { does: t('shell-open-expand-or-tick'), keys: [t('shell-enter')] },
      { does: t('shell-reply-to-selected-message'), keys: ['R'] },
      { does: t('audiences-forward-selected'), keys: ['F'] },
      { does: t('audiences-replace-selected'), keys: ['V'] },
      { does: t('common-close-details'), keys: [t('shell-esc')] },
    ],
  });

  let { onclose }: { onclose: () => void } = $props();
</script>

<Dialog title={t('shell-keyboard-shortcuts')} {onclose} --dialog-width="44rem">
  <div class="columns">
    {#each Object.entries(sections) as [title, shortcuts] (title)}
      <section>
        <h3 class="overline">{title}</h3>
        <dl>
          {#each shortcuts as { does, keys } (does)}
            <div class="split-row">
              <dt>{does}</dt>
              <dd class="flex-row gap-1">
                {#each keys as key (key)}<kbd>{key}</kbd>{/each}
              </dd>
            </div>
          {/each}
        </dl>
      </section>
    {/each}
  </div>
</Dialog>

<style>
  .columns {
    columns: 2;
    column-gap: var(--space-8);
  }

  section {
    break-inside: avoid;
    padding-bottom: var(--space-3);
  }

  dl div {
    min-height: var(--control);
    border-bottom: 1px solid var(--line);
    font-size: var(--text-md);
  }
</style>
