<script lang="ts">
  import XIcon from '@lucide/svelte/icons/x';
  import Button from '../../controls/Button.svelte';
  import Field from '../../controls/Field.svelte';
  import { t } from '../../words/catalogue.svelte';
  import type { GroupFields } from './profile-fields';

  interface Props extends GroupFields {
    number: number;
    onremove: () => void;
  }

  let {
    number,
    id = $bindable(),
    name = $bindable(),
    members = $bindable(),
    onremove,
  }: Props = $props();
</script>

<fieldset class="framed" aria-label={t('profile-group-number', { number })}>
  <Field
    label={t('profile-group-id')}
    placeholder="sip:north@mc.example"
    required
    bind:value={id}
  />
  <Field label={t('profile-group-name')} placeholder={t('profile-north')} bind:value={name} />
  <Button
    variant="quiet"
    icon={XIcon}
    label={t('profile-remove-group-number', { number })}
    onclick={onremove}
  />
  <label class="named">
    <span>{t('profile-members-one-id-to-line')}</span>
    <textarea class="input" rows="3" spellcheck="false" bind:value={members}></textarea>
  </label>
</fieldset>

<style>
  fieldset {
    display: grid;
    grid-template-columns: 1fr 1fr auto;
    align-items: end;
    gap: var(--space-3);
    padding: var(--space-3);
    background: var(--panel);
  }

  label {
    grid-column: 1 / -1;
  }
</style>
