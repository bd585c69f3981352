<!-- @component What is kept from retention, and the way to let it go. -->
<script lang="ts">
  import { ask, tell } from '../../bridge';
  import type { Hold } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import { keepingPlace } from '../../controls/keep-place';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { formatDate, formatMinute } from '../../format/time';
  import { Directory } from '../../state/directory';
  import { follow } from '../../state/feed';
  import { Action } from '../../state/queries/action.svelte';
  import { IncidentNames } from '../../state/queries/incident-names';
  import { Query } from '../../state/queries/query.svelte';
  import { t } from '../../words/catalogue.svelte';

  const holds = new Query(() => ask({ command: 'holds' }));
  const names = new Query(() => ask({ command: 'names' }));
  const incidents = new IncidentNames('desk');
  const removing = new Action();
  /** Asked about in its own row, since this list may itself be in a dialog. */
  let doomed = $state<string | null>(null);
  follow({ load: () => [holds, names].forEach((query) => void query.refresh()) });

  const directory = $derived(Directory.ofHistory(names.value ?? []));

  function describe({ incident, group, document, from, until }: Hold): string {
    const [start = '', end = ''] = [from, until].map(
      (at) => `${formatDate(at)} ${formatMinute(at)}`,
    );
    return [
      incident && t('history-incident-name', { name: incidents.nameOf(incident) }),
      group && directory.groupName(group),
      document && t('inquiry-document-hash', { hash: document.slice(0, 12) }),
      t('history-start-to-end', { start, end }),
    ]
      .filter(Boolean)
      .join(' · ');
  }

  const remove = (name: string) =>
    removing.run(async () => {
      await tell({ command: 'remove-hold', name }).finally(holds.refresh);
      doomed = null;
    });
</script>

<div class="stack focus-anchor" role="group" aria-label={t('inquiry-holds')} tabindex="-1">
  <Setting
    name={t('inquiry-holds')}
    text={holds.value?.length === 0 ? t('inquiry-no-holds') : t('inquiry-holds-are-kept')}
  />
  {#each holds.value ?? [] as hold (hold.name)}
    {@const { name } = hold}
    <div class="hold framed stack" role="group" aria-label={name}>
      <Setting {name} text={describe(hold)}>
        <Button
          small
          aria-expanded={doomed === name}
          onclick={() => (doomed = doomed === name ? null : name)}
        >
          {doomed === name ? t('inquiry-keep-hold') : t('inquiry-remove')}
        </Button>
      </Setting>
      {#if doomed === name}
        <div class="flex-row">
          <div class="fill"><Warning message={t('inquiry-removing-lets-retention')} /></div>
          <Button
            small
            variant="primary"
            busy={removing.busy}
            onclick={keepingPlace(() => remove(name))}>{t('inquiry-remove-hold')}</Button
          >
        </div>
      {/if}
    </div>
  {/each}
  <Warning problem={removing.problem ?? holds.problem} />
</div>

<style>
  .hold {
    padding: var(--space-2) var(--space-3);
  }
</style>
