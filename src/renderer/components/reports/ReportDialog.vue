<script setup lang="ts">
import { REPORT_FORMATS, REPORT_SECTIONS, type ReportFormat } from '../../../shared/report/types.ts'
import { useReport } from '../../composables/useReport.ts'
import type { Subject } from '../../composables/useSubject.ts'
import FormDialog from '../ui/FormDialog.vue'
import PendingState from '../ui/PendingState.vue'
import SelectField from '../ui/SelectField.vue'
import TextField from '../ui/TextField.vue'

const { subject } = defineProps<{ subject: Subject }>()
const { form, preview, outdated, save } = useReport(subject)
const { data: page, error } = preview

const FORMATS: Record<ReportFormat, { label: string; about: string }> = {
  pdf: { label: 'PDF', about: 'Pages with selectable text and vector figures.' },
  html: { label: 'HTML', about: 'One file that works offline.' },
  zip: { label: 'LaTeX (.zip)', about: 'A document for pdflatex, with its tables, figures and their data.' },
  csv: { label: 'CSV', about: 'Tidy data at full precision, whatever the sections.' },
  json: { label: 'JSON', about: 'All data at full precision, whatever the sections.' },
}
const formats = REPORT_FORMATS.map((value) => ({ value, label: FORMATS[value].label }))
</script>

<template>
  <FormDialog title="Report" width="1160px" action="Save the report" :perform="save">
    <div class="report">
      <div class="choices stack">
        <TextField v-model="form.title" label="Title" maxlength="1000" />
        <label class="field"
          ><span class="label">Notes</span><textarea v-model="form.notes" class="input" rows="4" />
        </label>
        <SelectField v-model="form.format" label="Format" :options="formats" />
        <fieldset>
          <legend class="label">Sections</legend>
          <label v-for="{ id, title, required } in REPORT_SECTIONS[subject.kind]" :key="id" class="check">
            <input v-model="form.sections" type="checkbox" :value="id" :disabled="required" />
            {{ title }} <span v-if="required" class="small muted">always</span>
          </label>
        </fieldset>
      </div>
      <div class="preview" :aria-busy="outdated">
        <PendingState v-if="error || !page" what="the preview" :error="error" @retry="preview.reload" />
        <iframe v-else title="Preview of the report" sandbox="" :srcdoc="page.html" />
      </div>
    </div>
    <template #status
      ><span class="muted">{{ FORMATS[form.format].about }}</span></template
    >
  </FormDialog>
</template>

<style scoped>
.report {
  display: grid;
  grid-template: minmax(0, 1fr) / 250px minmax(0, 1fr);
  gap: var(--space-4);
  height: calc(100vh - 180px);
  min-height: 0;
}
.choices {
  overflow: auto;
}
.preview {
  display: flex;
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
iframe {
  flex: 1;
  border: 0;
  background: #fff;
  transition: opacity 0.2s;
}
[aria-busy='true'] iframe {
  opacity: 0.6;
}
</style>
