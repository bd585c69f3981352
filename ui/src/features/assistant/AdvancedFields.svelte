<!-- @component What only some networks need, beside their address. -->
<script lang="ts">
  import Field from '../../controls/Field.svelte';
  import PathField from '../../controls/PathField.svelte';
  import { assistant } from '../../state/assistant.svelte';
  import { t } from '../../words/catalogue.svelte';
</script>

<fieldset class="framed" aria-label={t('common-advanced')}>
  <p class="caption">
    {t('assistant-fill-in-only-what-administrator')}
  </p>
  <PathField
    kind="file"
    label={t('assistant-certificate-authority-file')}
    bind:value={assistant.form.ca_file}
  />
  <Field
    label={t('assistant-sign-in-client-id')}
    placeholder="mcdata-console"
    bind:value={assistant.form.client_id}
  />
  <PathField
    kind="file"
    label={t('assistant-client-certificate-file')}
    bind:value={assistant.form.client_certificate}
  />
  <PathField
    kind="file"
    label={t('assistant-client-key-file')}
    bind:value={assistant.form.client_key}
  />
  <Field
    label={t('common-sip-proxy')}
    placeholder="tls://proxy.mc.example:5061"
    bind:value={assistant.form.proxy}
  />
  <Field
    label={t('assistant-sip-password')}
    type="password"
    bind:value={assistant.form.sip_password}
  />
  <Field
    label={t('assistant-http-proxy')}
    placeholder="http://proxy.mc.example:3128"
    bind:value={assistant.form.http_proxy}
  />
</fieldset>

<style>
  fieldset {
    display: grid;
    grid-template-columns: 1fr 1fr;
    gap: var(--space-2) var(--space-4);
    padding: var(--space-3);
    background: var(--panel);
  }

  p {
    grid-column: 1 / -1;
  }
</style>
