<script setup lang="ts">
import { Pencil } from '@lucide/vue'
import ReproductionBody from '../components/studies/ReproductionBody.vue'
import StudyActions from '../components/studies/StudyActions.vue'
import StudyCounts from '../components/studies/StudyCounts.vue'
import SweepBody from '../components/studies/SweepBody.vue'
import IconButton from '../components/ui/IconButton.vue'
import NotesText from '../components/ui/NotesText.vue'
import NoticeBox from '../components/ui/NoticeBox.vue'
import PageFrame from '../components/ui/PageFrame.vue'
import PendingState from '../components/ui/PendingState.vue'
import SectionBar from '../components/ui/SectionBar.vue'
import { useResource } from '../composables/useResource.ts'
import { useStudyActions } from '../composables/useStudyActions.ts'
import { api, read } from '../lib/api.ts'

const { id } = defineProps<{ id: string }>()
const { data: study, error, reload } = useResource(() => read(api.studies[':id'].$get({ param: { id } })))
const { describe, restore } = useStudyActions()
</script>

<template>
  <PageFrame v-if="study && !error" :title="study.name">
    <template #beside><IconButton :icon="Pencil" label="Edit name and notes" @click="describe(study)" /></template>
    <template #actions><StudyActions :study="study" /></template>
    <template #bar
      ><SectionBar><StudyCounts :counts="study.counts" /></SectionBar
    ></template>
    <NoticeBox v-if="study.deletedAt" tone="warn" title="This study is in the bin">
      It is kept until the bin is emptied.
      <template #actions><button type="button" class="button" @click="restore(study.id)">Restore</button></template>
    </NoticeBox>
    <NotesText :notes="study.notes" />
    <component :is="study.kind === 'sweep' ? SweepBody : ReproductionBody" :study="study" />
  </PageFrame>
  <PageFrame v-else title="Study">
    <PendingState what="the study" :error="error" @retry="reload">
      <RouterLink to="/studies" class="button">Go to the studies</RouterLink>
    </PendingState>
  </PageFrame>
</template>
