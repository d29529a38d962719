<script setup lang="ts">
import { computed } from 'vue'
import { modelFileName, repeatCommand } from '../../../shared/analysis/command.ts'
import { settingsOf } from '../../../shared/analysis/settings.ts'
import { formatCount } from '../../../shared/format.ts'
import type { StoredRun } from '../../../shared/records.ts'
import { formatDate } from '../../lib/dates.ts'
import { saveModel } from '../../lib/files.ts'
import CommandLine from '../ui/CommandLine.vue'
import PageSection from '../ui/PageSection.vue'
import ModelText from './ModelText.vue'

const { run } = defineProps<{ run: StoredRun }>()
const fileName = computed(() => modelFileName(run.modelName))
const facts = computed(() => [
  ...settingsOf(run).map(({ kind, name, value }) => [kind === 'option' ? `--${name}` : name, value]),
  ['computed on', `${run.versions.platform}, Node ${run.versions.node}, ${formatDate(run.createdAt)}`],
  ['effort', `${formatCount(run.effort)} in the paper’s measure`],
  ['counted work', `${formatCount(run.work.microSteps)} micro steps, ${formatCount(run.work.evaluations)} evaluations`],
  ['id', run.id],
])
</script>

<template>
  <PageSection title="Model and settings">
    <div class="pairs">
      <ModelText :text="run.modelText" />
      <div class="card stack">
        <dl class="facts">
          <template v-for="([name, value], i) in facts" :key="i">
            <dt>{{ name }}</dt>
            <dd>{{ value }}</dd>
          </template>
        </dl>
        <div class="row">
          <h3 class="grow">To repeat it at the command line</h3>
          <button type="button" class="button" :title="fileName" @click="saveModel(run.modelText, fileName)">
            Save the model
          </button>
        </div>
        <CommandLine :command="repeatCommand(run)" />
      </div>
    </div>
  </PageSection>
</template>
