<!-- @component How each key stands that the network calls for. -->
<script lang="ts">
  import ClockAlert from '@lucide/svelte/icons/clock-alert';
  import type { KeyView } from '../../bridge/protocol';
  import Setting from '../../controls/Setting.svelte';
  import Tag from '../../controls/Tag.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { keyLooks } from '../../format/protection';
  import { plainLine } from '../../format/text';
  import { formatDate, formatMinute } from '../../format/time';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';

  const desk = getDesk();

  function nameOf({ kind, group }: KeyView): string {
    if (group) return t('protection-key-of-group', { group: desk.directory.groupName(group) });
    return kind === 'identity' ? t('protection-identity-key') : t('protection-signalling-key');
  }

  function factsOf({ id, until }: KeyView): string {
    const time = until && `${formatDate(until)}, ${formatMinute(until)}`;
    return [id, time && t('protection-until-time', { time })].filter(Boolean).join(' · ');
  }
</script>

{#each desk.view.keys as key (key.group ?? key.kind)}
  {@const { word, icon, tone } = keyLooks()[key.state]}
  <div class="stack" role="group" aria-label={nameOf(key)}>
    <Setting name={nameOf(key)} text={factsOf(key)}>
      {#if key.running_out}
        <Tag tone="warn" icon={ClockAlert}>{t('protection-running-out')}</Tag>
      {:else}
        <Tag {tone} {icon}>{word}</Tag>
      {/if}
    </Setting>
    {#if key.running_out}<Warning message={t('protection-no-later-key')} />{/if}
    {#if key.shared}<Warning message={t('protection-gateway-has-it')} />{/if}
    {#if key.fault}
      <Warning message={t('protection-key-fault', { fault: plainLine(key.fault) })} />
    {/if}
  </div>
{/each}
<Setting
  name={t('protection-after-restart')}
  text={desk.view.keys_stored ? t('protection-keys-stored') : t('protection-keys-in-memory')}
/>
