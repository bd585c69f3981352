<!-- @component Checks a package of evidence, which needs no desk and no history. -->
<script lang="ts">
  import { ask } from '../../bridge';
  import type { EvidenceCheck } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Field from '../../controls/Field.svelte';
  import PathField from '../../controls/PathField.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Verdict from '../jobs/Verdict.svelte';
  import Fingerprint from './Fingerprint.svelte';

  const checking = new Action();
  let path = $state('');
  let wanted = $state('');
  let checked = $state.raw<{ terms: string; result: EvidenceCheck }>();

  const question = $derived({
    command: 'verify-evidence',
    path: path.trim(),
    key: wanted.trim() || null,
  } as const);
  /** A verdict must not stand under the name of another package. */
  const result = $derived(checked?.terms === JSON.stringify(question) ? checked.result : null);

  function check(event: SubmitEvent) {
    event.preventDefault();
    checked = undefined;
    return checking.run(async () => {
      checked = { terms: JSON.stringify(question), result: await ask(question) };
    });
  }
</script>

<form class="stack" onsubmit={check}>
  <Setting name={t('inquiry-evidence')} text={t('inquiry-check-finds')} />
  <PathField kind="file" required label={t('inquiry-package')} bind:value={path} />
  <div class="line flex-row">
    <div class="fill"><Field label={t('inquiry-expected-fingerprint')} bind:value={wanted} /></div>
    <Button type="submit" busy={checking.busy}>{t('inquiry-check-package')}</Button>
  </div>
  <Warning problem={checking.problem} />
  {#if result}
    {@const { key, files, findings } = result}
    <Verdict label={t('inquiry-check-of-package')} findings={findings.map(({ what }) => what)}>
      {#snippet heading()}
        <strong
          >{findings.length === 0
            ? t('inquiry-package-intact')
            : t('inquiry-package-fails')}</strong
        >
        {#if key}{t('inquiry-files-as-signed', { count: files })}{/if}
      {/snippet}
      {#if key}<Fingerprint {key} />{/if}
      {#if findings.length === 0 && question.key === null}<p>
          {t('inquiry-compare-fingerprint')}
        </p>{/if}
    </Verdict>
  {/if}
</form>

<style>
  .line {
    align-items: end;
  }
</style>
