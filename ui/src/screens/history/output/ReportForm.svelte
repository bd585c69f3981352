<!-- @component One set of terms, from which come the report, the evidence and a hold. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import { ask } from '../../../bridge';
  import type { Evidence, Problem } from '../../../bridge/protocol';
  import Button from '../../../controls/Button.svelte';
  import Field from '../../../controls/Field.svelte';
  import Hint from '../../../controls/Hint.svelte';
  import LabelledSelect from '../../../controls/LabelledSelect.svelte';
  import Setting from '../../../controls/Setting.svelte';
  import Spinner from '../../../controls/Spinner.svelte';
  import Warning from '../../../controls/Warning.svelte';
  import Fingerprint from '../../../features/evidence/Fingerprint.svelte';
  import FileHeading from '../../../features/items/FileHeading.svelte';
  import { Job, saveAs } from '../../../features/jobs/job.svelte';
  import Verdict from '../../../features/jobs/Verdict.svelte';
  import { today } from '../../../format/day';
  import { asTyped } from '../../../format/time';
  import { IncidentNames } from '../../../state/queries/incident-names';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { getSource } from '../../../state/queries/source';
  import { session } from '../../../state/session.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import { describeProblem } from '../../../words/problems';
  import { anyOr } from '../filters/criteria';
  import SpanFields from '../filters/SpanFields.svelte';

  let { inquiry }: { inquiry: Inquiry } = $props();
  const source = getSource();
  const { scope } = source;
  const job = new Job();
  const incidents = new IncidentNames(scope);

  // The terms start as what is on screen.
  const { filter: shown, firstSend: send, by } = untrack(() => inquiry);
  const { document, incident = null } = shown;
  const usualSpan = {
    from: send ? asTyped(send.at).replace(/ .*/, '') : 'today',
    to: send ? today() : 'today',
  };
  /** An incident has a span of its own. */
  const span = incident ? { from: '', to: '' } : usualSpan;
  const filter = $state({
    document,
    incident,
    group: shown.group ?? (!document && send?.party.kind === 'group' ? send.party.id : null),
    from: shown.from ?? span.from,
    to: shown.as_of ?? shown.to ?? span.to,
    by: send && by ? asTyped(by) : '',
  });
  let name = $state('');
  let evidence = $state.raw<Evidence | null>(null);
  let warnings = $state.raw<Problem[]>([]);

  const isLacking = $derived(
    !filter.incident && (!(document ?? filter.group) || !filter.from.trim() || !filter.to.trim()),
  );
  const groups = $derived(
    anyOr(
      (document ?? filter.incident) ? t('history-all-groups') : t('history-choose-group'),
      source.directory.groupIds,
      (id) => source.directory.groupName(id),
    ),
  );

  const terms = $derived({
    ...filter,
    from: filter.from.trim() || null,
    to: filter.to.trim() || null,
  });

  function chooseIncident(chosen: string | null) {
    Object.assign(filter, { incident: chosen }, chosen ? { from: '', to: '' } : usualSpan);
  }

  /** No button is disabled meanwhile, which would take the keyboard focus from it. */
  const submitting = (work: () => Promise<string | null>) => (event: Event) => {
    event.preventDefault();
    if (job.busy) return;
    [evidence, warnings] = [null, []];
    void job.start(t('inquiry-working'), work);
  };

  const saveReport = () =>
    saveAs(
      `incident-${today()}.html`,
      async (path) => (await ask({ command: 'incident-report', filter: terms, scope, path })).path,
    );

  const saveEvidence = () =>
    saveAs(`evidence-${today()}.zip`, async (path) => {
      evidence = await ask({ command: 'evidence', filter: terms, scope, path });
      warnings = evidence.warnings;
      return evidence.path;
    });

  async function hold() {
    warnings = await ask({ command: 'add-hold', name, filter: terms });
    return t('inquiry-hold-stands', { name: name.trim() });
  }
</script>

<form class="stack gap-3" onsubmit={submitting(saveReport)}>
  <div class="subject">
    {#if document}
      <FileHeading
        name={send?.file?.name ?? inquiry.subjectName}
        size={send?.file?.size ?? null}
        notes={[t('inquiry-any-send')]}
      />
    {/if}
    {#if incidents.ids.length > 0}
      <LabelledSelect
        label={t('history-incident')}
        options={anyOr(t('history-any-incident'), incidents.ids, incidents.nameOf)}
        bind:value={() => filter.incident, chooseIncident}
      />
    {/if}
    <LabelledSelect label={t('common-group')} options={groups} bind:value={filter.group} />
  </div>
  <SpanFields required={!filter.incident} bind:from={filter.from} bind:to={filter.to}>
    <Field label={t('inquiry-by-optional')} bind:value={filter.by} />
  </SpanFields>
  <Hint message={filter.incident && t('history-incident-needs-no-times')} />
  <div class="act rule-above">
    <Setting
      name={t('history-incident-report')}
      text={t('history-one-page-that-prints-well', { alerts: !document })}
    >
      <Button type="submit" variant="primary" disabled={isLacking}
        >{t('history-save-report')}</Button
      >
    </Setting>
  </div>
  <Setting name={t('inquiry-evidence')} text={t('inquiry-one-signed-zip')}>
    <Button disabled={isLacking} onclick={submitting(saveEvidence)}
      >{t('inquiry-save-evidence')}</Button
    >
  </Setting>
</form>
{#if session.hasOwnHistory}
  <form onsubmit={submitting(hold)}>
    <Setting
      name={t('inquiry-hold')}
      text={t('inquiry-hold-keeps', { shared: session.current?.history?.has_archive ?? false })}
    >
      <input
        class="input"
        required
        aria-label={t('inquiry-name-of-hold')}
        placeholder={t('inquiry-name-of-hold')}
        autocomplete="off"
        bind:value={name}
      />
      <Button type="submit" disabled={isLacking}>{t('inquiry-add-hold')}</Button>
    </Setting>
  </form>
{/if}
<Warning problem={job.problem} />
{#if job.busy}
  <p class="flex-row caption" role="status"><Spinner />{job.words}</p>
{:else if job.words}
  <Verdict label={t('inquiry-result')} findings={warnings.map((it) => describeProblem(it))}>
    {#snippet heading()}{job.words}{/snippet}
    {#if evidence}
      <Fingerprint key={evidence.key} />
      <p>{t('inquiry-hand-fingerprint')}</p>
      {#if evidence.direct_messages > 0}<p>{t('inquiry-quotes-direct-messages')}</p>{/if}
    {/if}
  </Verdict>
{/if}

<style>
  .subject {
    display: grid;
    grid-auto-columns: minmax(0, 1fr);
    grid-auto-flow: column;
    align-items: end;
    gap: var(--space-2);
  }

  .act {
    padding-top: var(--space-3);
  }

  input {
    width: 11rem;
    font-size: var(--text-md);
  }
</style>
