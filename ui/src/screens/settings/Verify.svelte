<!-- @component Checks the audit trail, and says what it found. -->
<script lang="ts">
  import { ask } from '../../bridge';
  import type { Verification } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Setting from '../../controls/Setting.svelte';
  import Warning from '../../controls/Warning.svelte';
  import Verdict from '../../features/jobs/Verdict.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { t } from '../../words/catalogue.svelte';
  import Sentence from '../../words/Sentence.svelte';

  const verifying = new Action();
  let head = $state('');
  let result = $state.raw<Verification | null>(null);

  function verify(event: SubmitEvent) {
    event.preventDefault();
    result = null;
    return verifying.run(async () => {
      result = await ask({ command: 'verify', head: head.trim() || null });
    });
  }
</script>

<form class="stack" onsubmit={verify}>
  <Setting name={t('settings-audit-trail')} text={t('settings-finds-what-was-altered-or-removed')}>
    <input
      class="input"
      aria-label={t('settings-earlier-head')}
      placeholder={t('settings-earlier-head-optional')}
      spellcheck="false"
      bind:value={head}
    />
    <Button type="submit" busy={verifying.busy}>{t('settings-verify')}</Button>
  </Setting>
  <Warning problem={verifying.problem} />
  {#if result}
    {@const { entries, removed, findings, losses } = result}
    {@const isIntact = findings.length === 0}
    <Verdict
      label={t('settings-verification')}
      findings={findings.map(({ what }) => what)}
      warn={losses.length > 0}
    >
      {#snippet heading()}
        <strong
          >{isIntact
            ? t('settings-intact')
            : t('settings-not-intact', { count: findings.length })}</strong
        >
        {t('settings-entries-checked', { count: entries })}
        {#if removed > 0}{t('settings-removed-by-retention', { count: removed })}{/if}
      {/snippet}
      {#each losses as loss, index (index)}<p>{t('settings-trail-records-loss')} {loss}</p>{/each}
      {#if result.head}{@const latest = result.head}
        <p>
          <Sentence key="settings-head-code"
            >{#snippet code()}<code class="selectable">{latest}</code>{/snippet}</Sentence
          >
        </p>{/if}
    </Verdict>
  {/if}
</form>

<style>
  input {
    width: 12rem;
    font-size: var(--text-md);
  }
</style>
