<!-- @component That a file has a newer version, and a warning while units can still fetch the old one. -->
<script lang="ts">
  import type { Item, ItemKey } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { isUnrecalled, replacedLook } from '../../format/version';
  import { getSource } from '../../state/queries/source';
  import { t } from '../../words/catalogue.svelte';
  import ReleaseButton from '../release/ReleaseButton.svelte';
  import StatusLabel from './StatusLabel.svelte';

  let { item, onshow }: { item: Item; onshow: (latest: ItemKey) => void } = $props();
  const source = getSource();
</script>

{#if item.replaced_by !== null}
  {@const latest = item.replaced_by}
  <div class="cluster">
    <StatusLabel look={replacedLook(item)} />
    <Button small onclick={() => onshow(latest)}>{t('items-show-new-version')}</Button>
  </div>
{/if}
{#if isUnrecalled(item) && source.desk && !source.asOf}
  <div class="flex-row">
    <div class="fill">
      <Warning message={t('items-not-recalled', { partly: item.partly_recalled })} />
    </div>
    <ReleaseButton {item} denied={!item.off_network && source.desk.isOfOtherMode(item)} />
  </div>
{/if}
