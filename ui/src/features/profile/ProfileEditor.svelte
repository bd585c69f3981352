<script lang="ts">
  import Plus from '@lucide/svelte/icons/plus';
  import { untrack } from 'svelte';
  import type { ProfileForm } from '../../bridge/protocol';
  import Button from '../../controls/Button.svelte';
  import Field from '../../controls/Field.svelte';
  import Warning from '../../controls/Warning.svelte';
  import { Action } from '../../state/queries/action.svelte';
  import { leaving } from '../../state/leaving.svelte';
  import { session } from '../../state/session.svelte';
  import { t } from '../../words/catalogue.svelte';
  import GroupEditor from './GroupEditor.svelte';
  import { toFields, toForm } from './profile-fields';
  import ProfileImport from './ProfileImport.svelte';

  interface Props {
    saved: ProfileForm | null;
    /** Of the profile to save it as. */
    name?: string | null;
    submitLabel: string;
    onconnected?: () => void;
  }

  let { saved, name, submitLabel, onconnected }: Props = $props();
  const connecting = new Action();
  const fields = $state(toFields(untrack(() => saved)));
  // A log off leaves the saved profile with a problem in place of its token.
  const hasToken = $derived(
    saved !== null && !session.current?.profiles.some(({ current, problem }) => current && problem),
  );

  async function connect(event: SubmitEvent) {
    event.preventDefault();
    if (!(await leaving.isAgreed())) return;
    await connecting.run(async () => {
      await session.change({ command: 'connect', profile: toForm(fields), name });
      onconnected?.();
    });
  }
</script>

<form class="stack gap-4" onsubmit={connect}>
  <div class="import rule-below">
    <ProfileImport
      text={t('profile-were-you-given-profile-file')}
      {name}
      onimported={onconnected}
    />
  </div>

  <div class="pairs">
    <Field
      label={t('profile-your-mcdata-id')}
      placeholder="sip:desk@mc.example"
      required
      bind:value={fields.user}
    />
    <Field
      label={t('profile-display-name-optional')}
      placeholder={t('profile-duty-officer')}
      bind:value={fields.name}
    />
    <Field
      label={t('profile-mcdata-server')}
      placeholder="sip:mcdata@mc.example"
      required
      bind:value={fields.server}
    />
    <Field
      label={t('common-sip-proxy')}
      placeholder="tls://proxy.mc.example:5061"
      hint={t('profile-begins-with-tls')}
      required
      bind:value={fields.proxy}
    />
    <Field
      label={t('profile-file-server-optional')}
      placeholder="https://files.mc.example/files"
      hint={t('profile-left-empty')}
      bind:value={fields.content_url}
    />
    <Field
      label={t('profile-access-token')}
      type="password"
      hint={hasToken ? t('profile-leave-empty-to-keep-saved-one') : undefined}
      required={!hasToken}
      bind:value={fields.token}
    />
  </div>

  {#each fields.groups as group, index (group)}
    <GroupEditor
      number={index + 1}
      bind:id={group.id}
      bind:name={group.name}
      bind:members={group.members}
      onremove={() => fields.groups.splice(index, 1)}
    />
  {/each}

  <Warning problem={connecting.problem} />
  <div class="split-row">
    <Button icon={Plus} onclick={() => fields.groups.push({ id: '', name: '', members: '' })}>
      {t('profile-add-group')}
    </Button>
    <Button type="submit" variant="primary" busy={connecting.busy}>{submitLabel}</Button>
  </div>
</form>

<style>
  .import {
    padding-bottom: var(--space-4);
  }

  .pairs {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-3) var(--space-4);
  }
</style>
