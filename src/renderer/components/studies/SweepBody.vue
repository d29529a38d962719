<script setup lang="ts">
import { studyCommand } from '../../../shared/analysis/command.ts'
import { isStepAxis } from '../../../shared/analysis/orders.ts'
import type { Study } from '../../../shared/records.ts'
import ModelText from '../run/ModelText.vue'
import CommandLine from '../ui/CommandLine.vue'
import PageSection from '../ui/PageSection.vue'
import OrdersSection from './OrdersSection.vue'
import PointSensitivities from './PointSensitivities.vue'
import StudyPoints from './StudyPoints.vue'
import SweepFigures from './SweepFigures.vue'

defineProps<{ study: Study }>()
</script>

<template>
  <SweepFigures :study="study" />
  <OrdersSection v-if="study.axes.some(isStepAxis)" :id="study.id" />
  <PointSensitivities :study="study" />
  <StudyPoints :study="study" />
  <PageSection title="Model and settings">
    <CommandLine :command="studyCommand(study)" />
    <ModelText :text="study.modelText ?? ''" />
  </PageSection>
</template>
