<!-- @component How far the copying to the shared archive has got. No event tells of that. -->
<script lang="ts">
  import CircleCheck from '@lucide/svelte/icons/circle-check';
  import ClockIcon from '@lucide/svelte/icons/clock';
  import Lock from '@lucide/svelte/icons/lock';
  import LockOpen from '@lucide/svelte/icons/lock-open';
  import { onMount } from 'svelte';
  import { ask } from '../../bridge';
  import Tag from '../../controls/Tag.svelte';
  import Time from '../../controls/Time.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { LiveQuery } from '../../state/queries/live-query';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  const POLL_MS = 2000;

  const status = new LiveQuery(
    () => ask({ command: 'archive-status' }),
    () => false,
  );
  onMount(() => {
    const timer = setInterval(status.refresh, POLL_MS);
    return () => clearInterval(timer);
  });
</script>

{#if status.value}
  {@const { waiting, encrypted, copied_at, problem } = status.value}
  <div class="flex-row" role="group" aria-label={t('settings-state-of-archive')}>
    {#if waiting > 0}
      <Tag tone={problem ? 'warn' : 'active'} icon={ClockIcon}>
        {t('settings-count-waiting-to-be-copied', { count: waiting })}
      </Tag>
    {:else if problem || encrypted === null}
      <Tag icon={ClockIcon}>{t('common-not-connected')}</Tag>
    {:else}
      <Tag tone="good" icon={CircleCheck}>{t('settings-up-to-date')}</Tag>
    {/if}
    {#if encrypted}
      <Tag icon={Lock}>{t('settings-encrypted')}</Tag>
    {:else if encrypted === false}
      <Tag tone="warn" icon={LockOpen}>{t('settings-not-encrypted')}</Tag>
    {/if}
    {#if copied_at}<span class="caption"
        ><Sentence key="settings-last-copied-time"
          >{#snippet time()}<Time at={copied_at} seconds />{/snippet}</Sentence
        ></span
      >{/if}
  </div>
{/if}
<Warning problem={status.problem ?? status.value?.problem} />
