<script lang="ts">
  import ListChecks from '@lucide/svelte/icons/list-checks';
  import Button from '../../controls/Button.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  let { name, onlive, onsuite }: { name: string; onlive: () => void; onsuite?: () => void } =
    $props();
</script>

<div class="tone-bar" data-tone="active" role="group" aria-label={t('trace-case-of-suite')}>
  <ListChecks />
  <p class="truncate fill">
    <Sentence key="trace-not-this-desk-trace"
      >{#snippet title()}<strong>{name}</strong>{/snippet}</Sentence
    >
  </p>
  {#if onsuite}<Button small onclick={onsuite}>{t('trace-back-to-suite')}</Button>{/if}
  <Button small onclick={keepingPlace(onlive)}>{t('trace-show-live-trace')}</Button>
</div>
