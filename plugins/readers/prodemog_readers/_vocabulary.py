"""The words for each role, in English, Italian, French and Spanish.

Names are in lower case without accents, spaces or punctuation, so "Età" is found as "eta".
"""

_NAMES = {
    "age": """age ages x agegroup agegroups agegrp agegrpstart ageclass ageinterval agestart
        startage midage exactage agex ageyears ageofmother motherage mothersage ardy eta etax
        classedieta classidieta classeeta fasciadieta etadellamadre groupedage groupedages
        classedage tranchedage agerevolu agedelamere edad edades grupodeedad gruposdeedad
        agefrom agemin grupoedad edadsimple edaddelamadre""",
    "year": """year years yr calendaryear anno anni annee annees ano anos anio timeperiod period
        periodo periode time date""",
    "cohort": "cohort coorte cohorte generazione generation",
    "country": """country countries countryname countryorarea nation paese nazione territorio
        pays pais entity regionsubregioncountryorarea""",
    "place": "code countrycode location geo locid iso3code refarea locationcode",
    "sex": "sex gender sesso genere sexe sexo",
    "label": "series variant scenario",
    "indicator": """indicator indicatorname indicde measure variable indicatore indicateur
        indicador funzione""",
    "open_ended": "openended",
    "rate": """rate rates asfr fx nfx 5fx tef fertility fertilityrate fertilityrates maternity
        agespecificfertilityrate agespecificfertilityrates birthrate tasso tassi fecondita
        tassodifecondita tassidifecondita tassospecificodifecondita tassispecificidifecondita
        quozientedifecondita quozientispecificidifecondita taux fecondite tauxdefecondite tasa
        tasas fecundidad tasadefecundidad tasasdefecundidad tasaespecificadefecundidad""",
    "births": "births livebirths nati nascite nativivi naissances nacimientos",
    "parity": """parity parities meanparity averageparity ceb meanceb childreneverborn
        meanchildreneverborn parita paritamedia parite paritemoyenne paridez paridezmedia""",
    "lx": "lx survivors sopravviventi survivants supervivientes sobrevivientes numbersurviving",
    "Lx": """nlx 5lx 1lx personyearslived yearslived pylived stationarypopulation annivissuti
        popolazionestazionaria anneesvecues populationstationnaire anosvividos
        poblacionestacionaria""",
    "qx": """qx nqx 1qx 5qx probdeath probabilityofdying probabilityofdeath deathprobability
        probabilitadimorte quotientdemortalite quotientsdemortalite probabilitededeces
        probabilidaddemuerte probabilidaddemorir riesgodemuerte""",
    "mx": """mx nmx 1mx 5mx deathrate deathrates mortalityrate mortality centraldeathrate
        tassodimortalita tassidimortalita tauxdemortalite tasademortalidad tasasdemortalidad""",
    "ax": "ax nax",
    "dx": "dx ndx",
    "Tx": "tx totpylived",
    "ex": """ex lifeexpectancy lifexp expectationoflife speranzadivita esperancedevie
        esperanzadevida""",
    "deaths": "deaths decessi morti deces defunciones muertes",
    "exposure": "exposure exposures personyears esposti esposizione exposition exposicion",
    "count": """count counts population pop persons people inhabitants popolazione
        popolazioneresidente residenti abitanti effectif effectifs habitants poblacion
        habitantes personas tpopulation1july""",
    "migrants": """migrants netmigrants migration netmigration netmigrations migranti
        saldomigratorio migrazioni soldemigratoire migrantes migracion migracionneta""",
    "ratio": """ratio survivalratio survivalratios rapportodisopravvivenza
        probabilitaprospettivedisopravvivenza rapportdesurvie relaciondesupervivencia""",
    "birth_ratio": "birthratio",
    "q0": "q0",
    "sex_ratio": """sexratio srb sexratioatbirth rapportodimascolinita rapportodeisessi
        rapportdemasculinite razondemasculinidad razondesexos""",
    "value": """value values obsvalue observation number valore valori osservazione numero
        valeur nombre valor total totale totales""",
    # Figures and codes that come with downloads, and are neither data nor labels.
    "other": """tfr totalfertilityrate percentasfr pasfr percent px npx sx n nx width agegrpspan
        ageend midperiod sortorder varid sexid loctypeid parentid popdensity e0 problem remark
        openinterval index parentcode ageto agemax le15 le65 le80 births1519""",
    # These are labels only where they tell series apart.
    "detail": """freq frequenza unit agedef datatype maritalstatus statocivile obsstatus obsflag
        confstatus flag flags status notes note remarks comment comments source iso2code
        sdmxcode loctypename dataflow lastupdate structure structureid statodellosservazione
        indicatorcode valuefootnotes""",
}
ROLES = {name: role for role, names in _NAMES.items() for name in names.split()}

MEASURES = (
    *("rate", "births", "parity", "lx", "qx", "mx", "Lx", "ax", "dx", "Tx", "ex", "deaths"),
    *("exposure", "count", "migrants", "ratio", "birth_ratio", "q0", "sex_ratio", "open_ended"),
)
RATES = ("rate", "parity", "qx", "mx", "ax", "ex", "ratio", "birth_ratio", "q0", "sex_ratio")

_SEXES = {
    "female": """female females women woman femmine femmina femminile donne femmes femme feminin
        mujeres mujer femenino f""",
    "male": """male males men man maschi maschio maschile uomini hommes homme masculin hombres
        hombre varones masculino m h""",
    "both": """both bothsexes total totale totales all persons ensemble ambossexos ambos
        ambosessi maschiefemmine mf t""",
}
SEXES = {name: sex for sex, names in _SEXES.items() for name in names.split()}

# What a title says that a column called "value" or "Total" holds. The first that matches counts.
HINTS = {
    "other": r"total fertility|cumulative|mean age|growth|density|percent|proportion married"
    r"|migration rate|tass[oi] (di )?migra|taux de migra|tasas? de migra",
    "sex_ratio": r"sex ratio at birth",
    "parity": r"mean parit|children ever born",
    "rate": r"fertility|asfr|births per|naissances pour|fecondit|fecundidad",
    "ex": r"life expectanc|speranza di vita|esperance de vie|esperanza de vida",
    "qx": r"probabilit\w+ (of|di|de) (d[eyi]|mort)|quotients? de mortalite|\bn?qx\b",
    "mx": r"(death|mortality) rate|deaths per|(tass[oi] di|taux de|tasas? de) mortali|\bn?mx\b",
    "lx": r"survivors|sopravviventi|survivants|supervivientes",
    "value": r"life.table|(tavol[ae] di|tabl[ae]s? de) (mortali|vida)",
    "deaths": r"\b(deaths|decessi|deces|defunciones)\b",
    "births": r"\b(births|nascite|nati vivi|naissances|nacimientos)\b",
    "migrants": r"migra[tznc]",
    "count": r"population|popolazione|poblacion|census|censimento|exposure|pjan",
}
