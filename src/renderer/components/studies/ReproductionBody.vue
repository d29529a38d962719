<script setup lang="ts">
import { computed } from 'vue'
import type { Study } from '../../../shared/records.ts'
import { useResource } from '../../composables/useResource.ts'
import { api, read } from '../../lib/api.ts'
import FigureGrid from '../chart/FigureGrid.vue'
import DataTable from '../ui/DataTable.vue'
import NoticeBox from '../ui/NoticeBox.vue'
import PageSection from '../ui/PageSection.vue'
import PendingState from '../ui/PendingState.vue'
import StudyPoints from './StudyPoints.vue'

const { study } = defineProps<{ study: Study }>()
const {
  data: paper,
  error,
  reload,
} = useResource(() => read(api.studies[':id'].reproduction.$get({ param: { id: study.id } })))
const lists = computed(() => ({
  'What agrees': paper.value?.findings,
  'Corrections to the printed problems': paper.value?.corrections,
  'What still differs': paper.value?.differences,
}))
</script>

<template>
  <PendingState v-if="error || !paper" what="the reproduction" :error="error" @retry="reload" />
  <template v-else>
    <PageSection title="Findings">
      <NoticeBox v-for="text in paper.missing" :key="text" tone="info">{{ text }}</NoticeBox>
      <div class="pairs">
        <div v-for="(items, title) in lists" :key="title" class="card stack tight">
          <h3>{{ title }}</h3>
          <ul class="stack tight">
            <li v-for="item in items" :key="item">{{ item }}</li>
          </ul>
          <p v-if="items?.length === 0" class="muted">Nothing has been compared yet.</p>
        </div>
      </div>
    </PageSection>
    <PageSection title="The paper’s tables"
      ><DataTable v-for="table in paper.tables" :key="table.id" :table="table"
    /></PageSection>
    <PageSection title="The paper’s figures"><FigureGrid :figures="paper.figures" /></PageSection>
  </template>
  <StudyPoints :study="study" />
</template>

<style scoped>
ul {
  padding-left: var(--space-4);
  list-style: disc;
}
</style>
