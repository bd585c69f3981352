<script lang="ts">
  import type { Item } from '../../../bridge/protocol';
  import FileHeading from '../../../features/items/FileHeading.svelte';
  import { stateLook } from '../../../format/status';
  import { getDesk } from '../../../state/desk.svelte';
  import { t } from '../../../words/catalogue.svelte';

  let { item }: { item: Item } = $props();
  const { navigation } = getDesk();

  const standing = $derived(
    item.state === 'sent' && item.wanted
      ? t('incidents-reached-of-expected-have-it', {
          reached: item.tally.reached,
          expected: item.tally.expected,
        })
      : stateLook(item).word,
  );
</script>

<button type="button" onclick={() => (navigation.selected = item.key)}>
  <FileHeading
    name={item.file?.name ?? ''}
    size={null}
    notes={[t('items-version', { version: item.version }), standing]}
  />
</button>

<style>
  button {
    display: block;
    width: 100%;
    padding: var(--space-1) var(--space-2);
    border-radius: var(--radius);
  }

  button:hover {
    background: var(--hover);
  }
</style>
