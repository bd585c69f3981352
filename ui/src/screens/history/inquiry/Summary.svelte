<!-- @component The answer in one line, the moment that it is for, and the curve. -->
<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import { ask } from '../../../bridge';
  import Button from '../../../controls/Button.svelte';
  import Hint from '../../../controls/Hint.svelte';
  import { keepingPlace } from '../../../controls/keep-place';
  import Warning from '../../../controls/Warning.svelte';
  import { formatCount } from '../../../format/quantity';
  import { asTyped, formatSecond } from '../../../format/time';
  import { Action } from '../../../state/queries/action.svelte';
  import type { Inquiry } from '../../../state/queries/inquiry.svelte';
  import { t } from '../../../words/catalogue.svelte';
  import Sentence from '../../../words/Sentence.svelte';
  import Curve from '../items/Curve.svelte';
  import Stack from '../overview/Stack.svelte';
  import { describeMoment } from './lines';
  import Punctuality from './Punctuality.svelte';
  import { barOf, type Result } from './timeliness';

  let { inquiry, result }: { inquiry: Inquiry; result: Result } = $props();
  const reading = new Action();

  const { sends, start, by, spread, in_time } = $derived(result);
  const unasked = $derived(sends.filter(({ wanted }) => wanted === null).length);
  const recalls = $derived(sends.flatMap(({ recalled_at }) => recalled_at ?? []));

  /** The desk reads what was typed, once, so that "5 min ago" does not drift. */
  function read(typed: string) {
    return reading.run(async () => {
      const filter = { ...inquiry.filter, by: typed };
      inquiry.by = (await ask({ command: 'inquiry', filter, scope: inquiry.scope })).inquiry.by;
    });
  }

  function pick(moment: string | null) {
    reading.problem = null;
    inquiry.by = moment;
  }
</script>

<section class="stack rule-below focus-anchor" tabindex="-1" aria-label={t('inquiry-answer')}>
  {#if unasked === sends.length}
    <h2 class="panel-title">{t('inquiry-no-reports-asked')}</h2>
    <p class="muted">{t('inquiry-nobody-can-tell')}</p>
  {:else}
    <div class="cluster">
      <h2 class="figures" aria-live="polite">
        <Sentence
          key="inquiry-had-it-by"
          args={{
            expected: spread.expected,
            timed: by !== null,
            time: by === null ? '' : describeMoment(by, start),
          }}>{#snippet have()}<strong>{formatCount(in_time)}</strong>{/snippet}</Sentence
        >
      </h2>
      <div class="flex-row gap-1">
        <label class="flex-row medium">
          {t('inquiry-by')}
          <input
            class="input figures"
            placeholder={t('inquiry-type-or-pick')}
            autocomplete="off"
            spellcheck="false"
            aria-invalid={reading.problem !== null}
            value={inquiry.by === null ? '' : asTyped(inquiry.by)}
            onchange={({ currentTarget }) => read(currentTarget.value)}
          />
        </label>
        {#if inquiry.by !== null}
          <Button
            small
            variant="quiet"
            icon={XIcon}
            label={t('inquiry-clear-moment')}
            onclick={keepingPlace(() => pick(null))}
          />
        {/if}
      </div>
    </div>
    <Warning problem={reading.problem} />
    <div class="charts">
      <div class="stack gap-3">
        <Stack parts={barOf(result)} full={spread.expected} />
        <Punctuality {result} --figure-size="clamp(var(--text-xl), 2vw, var(--text-display))" />
      </div>
      <Curve
        {spread}
        {start}
        bind:by={() => inquiry.by, pick}
        --curve-height="clamp(3.5rem, 22vh - 5rem, 12rem)"
      />
    </div>
    {#if unasked > 0}<Hint message={t('inquiry-some-unasked', { count: unasked })} />{/if}
  {/if}
  {#each recalls as at, index (index)}
    <Hint
      message={t('inquiry-recalled', {
        only: sends.length === 1,
        time: describeMoment(at, start, formatSecond),
      })}
    />
  {/each}
</section>

<style>
  section {
    padding: var(--space-3) var(--space-4) var(--space-2);
  }

  .cluster h2 {
    flex: 1 0 auto;
    font-size: var(--text-lg);
    font-weight: var(--weight-medium);
    line-height: 1.1;
  }

  strong {
    font-size: var(--text-display);
  }

  label {
    font-size: var(--text-md);
    white-space: nowrap;
  }

  input {
    width: 12.5rem;
    font-weight: normal;
  }

  .charts {
    display: grid;
    grid-template-columns: minmax(13rem, 1fr) minmax(0, 2fr);
    align-items: center;
    gap: var(--space-6);
  }
</style>
