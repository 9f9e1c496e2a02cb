/* Warnings about a jet and the coating that it leaves. Not collective. */
#ifndef FW_ADVICE_JET_ADVICE_H
#define FW_ADVICE_JET_ADVICE_H

#include "base/text.h"
#include "base/warning.h"
#include "io/case/case.h"

/* On the range of its fit and, for a run, whether grid and domain give the right coating. */
void fw_advise_on_jet(fw_adviser to, const fw_case *setup);

/* If a coating is far from the knife model's. */
void fw_advise_on_coating(fw_adviser to, const fw_case *setup, double coating, double knife);

/* In g/m2 if there is a fluid. */
fw_word fw_say_coating(const fw_case *setup, double coating);

/* For a run that an earlier release began. */
void fw_advise_on_earlier_jet(fw_adviser to, const fw_case *setup);

void fw_advise_on_nozzle(fw_adviser to, const fw_case *setup, double pressure);

/* For a command that takes only the jet. */
void fw_advise_on_other_gas(fw_adviser to, const fw_case *setup, const char *command);

/* For one that leaves out wipe.factor. */
void fw_advise_on_factor(fw_adviser to, const fw_case *setup);

#endif
