<script lang="ts">
  import { untrack } from 'svelte';
  import { tell } from '../../bridge';
  import type { Item } from '../../bridge/protocol';
  import Choices from '../../controls/Choices.svelte';
  import ConfirmDialog from '../../controls/ConfirmDialog.svelte';
  import Field from '../../controls/Field.svelte';
  import { nameAddressees } from '../../format/addressees';
  import { versionWord } from '../../format/version';
  import FileHeading from '../items/FileHeading.svelte';
  import { getDesk } from '../../state/desk.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  const LONGEST_REASON = 120;
  const manners = $derived([
    { value: true, label: t('release-warn-sender-first') },
    { value: false, label: t('release-end-it-at-once') },
  ]);

  let { item: given, onclose }: { item: Item; onclose: () => void } = $props();
  // Read once: the answer can come after an alarm has taken the dialog away.
  const item = untrack(() => given);
  const desk = getDesk();

  let warnFirst = $state(true);
  let reason = $state('');

  const warn = $derived(warnFirst && !item.outgoing);
  const sender = $derived(desk.directory.senderName(item));
  const { title, verb } = $derived(
    item.outgoing
      ? { title: t('release-recall-this-file'), verb: t('release-recall-file') }
      : {
          title: t('release-end-sender-transmission', { sender }),
          verb: warn ? t('release-send-warning') : t('release-end-it-now'),
        },
  );

  const release = () =>
    tell({ command: 'release', item: item.key, warn, reason: reason.trim() || null });
</script>

<ConfirmDialog {title} {verb} onconfirm={release} {onclose}>
  {#if item.file}
    {@const isToDesk = !item.outgoing && item.party.kind !== 'group'}
    <FileHeading
      name={item.file.name}
      size={item.file.size}
      notes={[
        versionWord(item),
        isToDesk
          ? t('release-to-you')
          : t('common-to-party', { party: nameAddressees(item, desk.directory) }),
      ]}
    />
  {/if}
  <p>{t('release-those-who-lack-file-can')}</p>
  {#if !item.outgoing}
    <div>
      <Choices question={t('release-how-should-it-end')} options={manners} bind:value={warnFirst} />
      <p class="caption">
        {#if warn}
          <Sentence key="release-it-ends-in-few-seconds" names={{ sender }} />
        {:else}
          <Sentence key="release-sender-cannot-ask-for-more-time" names={{ sender }} />
        {/if}
      </p>
    </div>
  {/if}
  <Field
    label={t('release-reason-optional')}
    hint={item.off_network
      ? t('release-kept-in-this-desk-history')
      : t('release-shown-to-everyone-concerned')}
    maxlength={LONGEST_REASON}
    bind:value={reason}
  />
</ConfirmDialog>

<style>
  .caption {
    margin-top: var(--space-1);
  }
</style>
