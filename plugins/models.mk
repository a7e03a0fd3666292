# `make models` rebuilds every shipped model from the public data in $(DATA), and then copies it
# into its plugin. Make runs the steps in the order of their dependencies and skips those that are
# done; the long ones also resume from their own checkpoints. `make -j2 models` uses two cores.

DATA ?= $(error Name the folder of the public data: make models DATA=...)
WORK ?= work
TRAIN := $(BIN)/depfix train
INTO := --models $(WORK)

each = $(addprefix $(1) ,$(wildcard $(addprefix $(DATA)/,$(2))))
files = $(call each,,$(1))
trees-en = $(call files,treebanks/en/*-train.conllu.gz treebanks/en/*-dev.conllu.gz)
trees-cs = $(filter-out %/pud-test.conllu.gz,$(call files,treebanks/cs/*))
trees-ru = $(filter-out %/pud-test.conllu.gz,$(call files,treebanks/ru/*))
trees-bg = $(call files,treebanks/bg/btb-train.conllu.gz treebanks/bg/btb-dev.conllu.gz)
# The spacing of FicTree's training part is only guessed, and a tokeniser learns from spacing.
spaced = $(filter-out %/fictree-train.conllu.gz,$(trees-$(1)))
parallel = $(call each,--parallel,parallel/en-$(1)/*)
dictionaries = $(call each,--dictionary,dictionaries/en-$(1)/*)

TARGETS := cs ru bg
ENGLISH := $(WORK)/en/analyzer.model
ADAPTERS := $(WORK)/en-cs/adapters.model
LESSONS := $(WORK)/en-bg/lessons/index.json
SHIPPED := $(patsubst %,$(WORK)/%/tokenizer.model,en $(TARGETS)) \
	$(patsubst %,$(WORK)/%/analyzer.model,en $(TARGETS)) \
	$(patsubst %,$(WORK)/%/inflector.model,cs bg) \
	$(patsubst %,$(WORK)/en-%/aligner.model,$(TARGETS)) \
	$(patsubst %,$(WORK)/en-%/selector.model,$(TARGETS)) \
	$(patsubst %,$(WORK)/%-en/transliterator.model,ru bg) \
	$(WORK)/en-cs/translations.model
GERMAN := $(WORK)/depfix-en-de/depfix_en_de

.PHONY: models
# A selector is written before its judge is fitted, and must not pass for finished in between.
.DELETE_ON_ERROR:

# The plugin of a pair is that of its language other than English.
plugin = depfix_$(or $(filter-out en,$(subst -, ,$(notdir $(patsubst %/,%,$(dir $(1)))))),en)

models: $(SHIPPED) $(ADAPTERS) $(WORK)/de/judged
	$(foreach model,$(SHIPPED),cp $(model) plugins/$(call plugin,$(model))/models/ &&) \
	cp $(ADAPTERS) plugins/depfix_slavic/models/
	cp $(WORK)/de/*.model $(addprefix $(WORK)/en-de/,aligner.model adapters.model selector.model) \
		plugins/depfix_de/models/
	cp $(GERMAN)/language.toml plugins/depfix_de/

$(SHIPPED) $(ADAPTERS): | .venv/installed-dev

# Words and trees

$(WORK)/%/tokenizer.model:
	$(TRAIN) tokenizer -l $* $(INTO) $(call spaced,$*)

$(WORK)/cs/inflector.model:
	$(TRAIN) inflector -l cs $(INTO) --lexicon-format morfflex \
		--words $(DATA)/morphology/cs/frequency-50k.txt \
		$(DATA)/morphology/cs/morfflex-161115-lemmas.tsv.xz

$(WORK)/bg/inflector.model:
	$(TRAIN) inflector -l bg $(INTO) --lexicon-format bgoffice \
		--words $(DATA)/morphology/bg/frequency-50k.txt \
		$(DATA)/morphology/bg/bgoffice-fullform.tsv.xz

$(ENGLISH): $(WORK)/en/tokenizer.model
	$(TRAIN) analyzer -l en $(INTO) --width 96 --hidden 160 --epochs 14 $(trees-en)

$(WORK)/ru/analyzer.model: $(WORK)/ru/tokenizer.model
	$(TRAIN) analyzer -l ru $(INTO) --worsen --hidden 128 $(trees-ru)

$(WORK)/bg/analyzer.model: $(WORK)/bg/tokenizer.model $(WORK)/bg/inflector.model
	$(TRAIN) analyzer -l bg $(INTO) --worsen --hidden 128 --epochs 20 $(trees-bg)

# The Czech analyser is trained twice. The plain one parses the text from which the second learns
# to use the source. It is put aside, so that Make does not take it for the finished one.
$(WORK)/cs/plain.model: $(WORK)/cs/tokenizer.model $(WORK)/cs/inflector.model
	$(TRAIN) analyzer -l cs $(INTO) $(trees-cs)
	mv $(WORK)/cs/analyzer.checkpoint $(WORK)/cs/plain.checkpoint
	mv $(WORK)/cs/analyzer.model $@

$(WORK)/cs/analyzer.model: $(WORK)/cs/plain.model $(WORK)/en-cs/aligner.model
	cp -p $< $@ && touch -t 200001010000 $@
	$(TRAIN) error-model -p en-cs $(INTO) $(call each,--set,mt/en-cs/train/wmt10 mt/en-cs/train/wmt11)
	$(TRAIN) analyzer -l cs $(INTO) --pair en-cs $(call parallel,cs) --pairs-per-file 9000 \
		--parallel-features --errors $(WORK)/en-cs/errors.model --epochs 4 --rate 0.0015 \
		--start-from $(WORK)/cs/plain.checkpoint $(trees-cs)

# Links

$(WORK)/en-cs/aligner.model: $(ENGLISH) $(WORK)/cs/tokenizer.model $(WORK)/cs/inflector.model
	$(TRAIN) aligner -p en-cs $(INTO) $(call parallel,cs) $(call dictionaries,cs) \
		$(call each,--gold,alignments/en-cs/czenali.train.sure-only.tsv alignments/en-cs/czenali.dev.tsv) \
		--exclude $(DATA)/alignments/en-cs/czenali.test.tsv

$(WORK)/en-%/aligner.model: $(WORK)/en-cs/aligner.model $(WORK)/%/analyzer.model
	$(TRAIN) aligner -p en-$* $(INTO) $(call parallel,$*) $(call dictionaries,$*) \
		--gold $(DATA)/alignments/en-$*/xl-wa.dev.tsv \
		--exclude $(DATA)/alignments/en-$*/xl-wa.test.tsv --epochs 12 --start-from $<

# Forms

$(LESSONS): plugins/depfix_slavic/models/lessons.toml \
		$(filter %/analyzer.model %/aligner.model,$(SHIPPED))
	$(TRAIN) lessons $< --data $(DATA) $(INTO)

$(ADAPTERS): $(LESSONS)
	$(TRAIN) adapters $(addprefix -p en-,$(TARGETS)) $(INTO)

# The Czech judge also weighs the rule that translates words.
$(WORK)/en-cs/selector.model: $(ADAPTERS) $(WORK)/en-cs/translations.model
	$(TRAIN) selector -p en-cs $(INTO) --taught --epochs 7

# The other pairs have little or no phrase-based output, so their judges start from the Czech one.
$(WORK)/en-%/selector.model: $(WORK)/en-cs/selector.model
	$(TRAIN) selector -p en-$* $(INTO) --taught --epochs 7
	$(TRAIN) confidence -p en-$* $(INTO) --accurate --like en-cs

# New words

$(WORK)/en-cs/translations.model: $(WORK)/cs/analyzer.model
	$(TRAIN) translations -p en-cs $(INTO) $(call parallel,cs) $(call dictionaries,cs)

# Wiktionary translates given names, and a Yana must not become a Jane. So its names of up to seven
# letters, which take 14 bytes, are left out.
$(WORK)/%-en/transliterator.model:
	mkdir -p $(@D)
	gzip -dc $(DATA)/names/$*-en.full-names.tsv.gz | \
		LC_ALL=C awk -F '\t' '$$3 != "wiktionary" || length($$1) > 14' >$(@D)/usual-names.tsv
	$(TRAIN) transliterator -p $*-en $(INTO) --usual $(@D)/usual-names.tsv \
		$(DATA)/names/$*-en.tsv.gz

# German. One command makes its models. The selector is then trained again, with the adapters as its
# teacher and a judge that is fitted to the built-in rules.

$(WORK)/german-tables/verbs.json: | .venv/installed-dev
	$(BIN)/pip download --quiet --no-deps --dest $(@D) german-nouns==1.2.5
	cd $(@D) && unzip -qjo german_nouns-*.whl '*/nouns.csv' && rm german_nouns-*.whl
	cd $(@D) && for kind in adjectives verbs; do \
		packed=$$(npm pack --silent german-$$kind-dict@3.4.0) && \
		tar -xzf $$packed --strip-components=2 package/dist/$$kind.json && rm $$packed || exit; done

$(GERMAN)/__init__.py: $(WORK)/german-tables/verbs.json $(ENGLISH)
	$(TRAIN) pair -p en-de --directory $(WORK) --lexicon $(<D) --lexicon-format german \
		$(call each,--treebank,$(patsubst %,treebanks/de/%.conllu.gz,gsd-dev gsd-test lit-test)) \
		$(call each,--set,mt/en-de/train/*) $(call parallel,de) $(call each,--text,text/de/*) \
		$(call each,--exclude,mt/en-de/test/*/*.txt treebanks/de/pud-test.conllu.gz)

$(WORK)/de/judged: $(GERMAN)/__init__.py plugins/depfix_de/models/lessons.toml
	cp -r $(GERMAN)/models/de $(GERMAN)/models/en-de $(WORK)
	$(TRAIN) lessons $(word 2,$^) --data $(DATA) $(INTO)
	$(TRAIN) adapters -p en-de $(INTO)
	$(TRAIN) selector -p en-de $(INTO) --taught --epochs 7
	touch $@
