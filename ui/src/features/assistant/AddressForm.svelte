<script lang="ts">
  import ChevronDown from '@lucide/svelte/icons/chevron-down';
  import ChevronRight from '@lucide/svelte/icons/chevron-right';
  import type { Snippet } from 'svelte';
  import Button from '../../controls/Button.svelte';
  import { claimFocus } from '../../controls/claim-focus';
  import Field from '../../controls/Field.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { t } from '../../words/catalogue.svelte';
  import AdvancedFields from './AdvancedFields.svelte';

  /** Further fields, to go under the address. */
  let { children }: { children: Snippet } = $props();
  const joining = new Action();

  // A wrong setting must not be folded away from someone who came back to find it.
  let advanced = $state(
    assistant.certificateFailed ||
      Object.entries(assistant.form).some(([key, value]) => key !== 'address' && value !== ''),
  );

  function join(event: SubmitEvent) {
    event.preventDefault();
    void joining.run(() => assistant.join());
  }
</script>

<form class="stack gap-3" onsubmit={join}>
  <Field
    label={t('assistant-network-address')}
    placeholder="mc.example"
    hint={t('assistant-name-or-web-address')}
    required
    bind:value={assistant.form.address}
    {@attach claimFocus}
  />
  {@render children()}
  <Warning problem={joining.problem} />
  <div class="split-row">
    <Button
      variant="quiet"
      icon={advanced ? ChevronDown : ChevronRight}
      aria-expanded={advanced}
      onclick={() => (advanced = !advanced)}
    >
      {t('common-advanced')}
    </Button>
    <Button type="submit" variant="primary" busy={joining.busy}>{t('assistant-connect')}</Button>
  </div>
  {#if advanced}<AdvancedFields />{/if}
</form>
